/*
 * The solver's front door: from a question to answers in the user's terms. Every answer has passed
 * the verifier and every bound is proven, wherever a limit stopped the search. The search does no
 * more than the work that it is allowed.
 */
#ifndef MINPU_SOLVE_H
#define MINPU_SOLVE_H

#include "method/results.h"

/* One answer, or for a curve one for each target, ascending. Without a target, the bound is a
 * value. */
Solution question_solve(Arena *arena, const Question *question, const Options *options);

#endif
