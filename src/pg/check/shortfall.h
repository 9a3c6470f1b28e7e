/* The error for a goal that was not met: which condition fails, and how much is possible. It only
 * words what was proven. */
#ifndef MINPU_SHORTFALL_H
#define MINPU_SHORTFALL_H

#include "method/tradeoff.h"
#include "pg/read/input.h"

_Noreturn void shortfall_reject(const Input *input, Verdict verdict, const Shortfall *shortfall,
                                double goal, int step, int n_steps);

/* Says why steps of a trade-off have no row, if any has none. */
void shortfall_note_steps(const Input *input, const Step *steps, int n_steps, double goal);
/* Says why the best plan within max_impact has no site. */
void shortfall_note_empty(const Input *input, double max_impact);

#endif
