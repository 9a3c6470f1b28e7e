/*
 * Finds sites that keep the spacing and meet the goal, whatever they cover, for when greedy runs
 * out of room; or proves that there are none. It is the same search on the problem without atoms,
 * and as costly at worst.
 */
#ifndef MINPU_PACKING_H
#define MINPU_PACKING_H

#include "search/search.h"

/* Bounds the value by the cells of a grid so fine that each holds one chosen site at most. */
void packing_bound(const Problem *problem, Scoreboard *board);

/*
 * For a board that seeks any selection of a problem without atoms. Once its target is known to be
 * out of reach, spends only a little more work on how much is not.
 */
void packing_search(const Problem *problem, Scoreboard *board, Effort effort);

#endif
