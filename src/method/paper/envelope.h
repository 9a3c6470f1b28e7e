/*
 * The paper's exact solver for a block of equal upright squares. It remembers only the highest and
 * lowest chosen squares on each grid point, which cover all that the chosen ones do along a sweep
 * line. With m squares on each of g grid points it has at most m^(4g) states.
 */
#ifndef MINPU_ENVELOPE_H
#define MINPU_ENVELOPE_H

#include "method/paper/unit_grid.h"
#include "blocks/curve.h"

/*
 * The cheapest cover, up to max_weight, for each count of a block's squares. The squares must be
 * connected through atoms, or overlap. Adds the DAG's size to *n_nodes.
 */
Curve *envelope_curve(Arena *arena, const Problem *block, const UnitGrid *grid, Weight max_weight,
                      int64_t *n_nodes);

#endif
