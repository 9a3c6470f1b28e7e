/*
 * Finds sites that keep the spacing and meet the goal, whatever they cover, for when greedy runs
 * out of room; or proves that there are none. It is the same search on the problem without atoms,
 * and as costly at worst.
 */
#ifndef MINPU_PACKING_H
#define MINPU_PACKING_H

#include "search/search.h"

/* Bounds the count by the cells of a grid so fine that each holds one chosen site at most. */
void packing_bound(const Problem *problem, Scoreboard *packing);

/*
 * Stops at p sites, or when the most that fit is known. Once p is known not to fit, it spends
 * only a little more work on how many do. `packing` has a budget of 0.
 */
void packing_search(const Problem *problem, Scoreboard *packing, int p, Effort effort);

#endif
