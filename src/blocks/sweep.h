/*
 * Solves one block exactly, as paths in a DAG that takes or skips each site in turn. Excess, which
 * is what a selection covers beyond the bound of a flow, never falls along a path, so a node past
 * its budget dies at once. The cost is the number of nodes that live: exponential at worst, and
 * held by a width.
 */
#ifndef MINPU_SWEEP_H
#define MINPU_SWEEP_H

#include "blocks/retrace.h"
#include "bound/flow.h"

/* The block is the flow's problem. OVERFLOW_TIGHTEN may lower the budget. */
Curve *sweep_block(Arena *arena, const Flow *flow, Cutoffs *cutoffs);

/* Visits the watched sites, unless no selection is within the cutoffs. These must not limit value.
 */
void sweep_absences(const Flow *flow, Cutoffs cutoffs, const bool *watched, AbsenceVisitor visitor);

/*
 * The least excess of any selection, whatever its value, which needs only one node for each state.
 * If that is above the budget, which may be lowered to fit the width, returns the budget plus one.
 */
Weight sweep_least_excess(const Flow *flow, Weight *budget, int width);

#endif
