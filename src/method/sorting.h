/*
 * What people do without a solver, for comparison: sort the sites by their own weight for each unit
 * of value, and take them in that order, but for those that spacing or a maximum forbids. It costs
 * one sort.
 */
#ifndef MINPU_SORTING_H
#define MINPU_SORTING_H

#include "method/solve.h"

/* False if that does not meet the goal and the minimums. */
bool sorting_answer(Arena *arena, const Question *question, const Options *options, Answer *answer);

#endif
