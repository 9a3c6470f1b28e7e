/* Finds p squares that keep the spacing, whatever they cover, for when greedy runs out of room. */
#ifndef MINPU_PACKING_H
#define MINPU_PACKING_H

#include "solver/search.h"

/* Bounds the count by the cells of a grid so fine that each holds one chosen square at most. */
void packing_bound(const Problem *problem, Fullest *packing);

/*
 * Stops at p squares, or when the most that fit is known. Once p is known not to fit, it spends
 * only a little more work on how many do. `packing` has a budget of 0.
 */
void packing_search(const Problem *problem, Fullest *packing, int p, Effort effort);

#endif
