/* The error for a goal that was not met: which condition fails, and how much is possible. It only
 * words what was proven. */
#ifndef MINPU_SHORTFALL_H
#define MINPU_SHORTFALL_H

#include "method/results.h"
#include "pg/read/input.h"

_Noreturn void shortfall_reject(const Input *input, Verdict verdict, const Shortfall *shortfall,
                                double goal);

#endif
