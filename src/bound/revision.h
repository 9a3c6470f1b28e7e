/*
 * One pass over all atoms. Each keeps the pools that it pays, finds those that pull harder, and
 * pours. Without spacing a pool is one site, and the pass costs a few visits to each arc.
 */
#ifndef MINPU_REVISION_H
#define MINPU_REVISION_H

#include "bound/basin.h"
#include "bound/cliques.h"

/* Within this of having a fraction, or of losing one, a site or a pool may move before the next
 * revision. */
#define NEAR_PULL 0.5

/* Writes the new pools to `next`, whose arrays it reuses. `turn` varies the search for cliques. */
void revise_pools(Arena *arena, const Shares *shares, Grower *grower, int turn, PoolTable *next);

#endif
