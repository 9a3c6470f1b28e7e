/* The paper's exact block solver, for equal upright squares. */
#ifndef MINPU_ENVELOPE_H
#define MINPU_ENVELOPE_H

#include "paper/unit_grid.h"
#include "solver/knapsack.h"

/*
 * The cheapest cover, up to max_weight, for each count of a block's squares. The squares must be
 * connected through atoms, or overlap. Adds the DAG's size to *n_nodes.
 */
Curve *envelope_curve(Arena *arena, const Problem *block, const UnitGrid *grid, Weight max_weight,
                      int64_t *n_nodes);

#endif
