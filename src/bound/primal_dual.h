/*
 * Moves the prices and a fractional selection towards the optimum of the linear relaxation under
 * spacing, by a first-order method. The result only guides the search: a flow turns any prices into
 * a proven bound. A step is one pass over the pools.
 */
#ifndef MINPU_PRIMAL_DUAL_H
#define MINPU_PRIMAL_DUAL_H

#include "bound/cliques.h"

/* The point that the method moves, but for the pools' amounts. Prices are for the usual value. */
typedef struct Iterate {
    double *share; /* of each site in the fractional selection */
    double price;
    double *premium; /* of each zone's price over that */
} Iterate;

/* Takes n_steps from the given point. Sites that are not `active` keep a share of 0. */
void primal_dual_steps(const Problem *problem, Value target, const IntVector *active, int n_steps,
                       PoolDraft *draft, Iterate *iterate);

#endif
