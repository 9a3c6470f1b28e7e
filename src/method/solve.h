/*
 * The solver's front door: from an instance and a question to answers in the user's terms. Every
 * answer meets its conditions and every bound is proven, wherever a limit stopped the search. The
 * search does no more than the work that it is allowed.
 */
#ifndef MINPU_SOLVE_H
#define MINPU_SOLVE_H

#include "method/results.h"

/*
 * The least weight for each target from `first` to `last`, which include the fixed sites' value.
 * Several targets need sites that are worth 1 each, no zones, and `first` no less than those fixed.
 */
Solution solve_cheapest(Arena *arena, const Instance *instance, Value first, Value last,
                        const Options *options);

/* The most value within a weight. The answer's bound is a value. */
Solution solve_densest(Arena *arena, const Instance *instance, double max_covered,
                       const Options *options);

#endif
