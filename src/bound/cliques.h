/*
 * Finds the pools that price spacing. A pool is a set of sites that conflict pairwise, so that at
 * most one is chosen and all can be charged the same amount. Pools are grown greedily where a
 * fractional selection takes more than one site in all, at a cost of the square of their size.
 */
#ifndef MINPU_CLIQUES_H
#define MINPU_CLIQUES_H

#include "model/problem.h"

/* Pools whose amounts are still being tuned. An atom's are adjacent, and multipliers come last. */
typedef struct PoolDraft {
    ListsBuilder members;
    IntVector atom;
    VECTOR(double) amount;
} PoolDraft;

/*
 * The problem's pools that are still of use, and new ones that the fractional selection `share`
 * violates. An atom's amounts sum to its weight. A pool grows by the sites that come first in
 * `by_urgency`, which lists all of them and starts with the largest share.
 */
PoolDraft cliques_revise(Arena *arena, const Problem *problem, const double *share,
                         const int *by_urgency);

#endif
