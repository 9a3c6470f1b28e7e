/*
 * Solves one block exactly, as paths in a DAG that takes or skips each site in turn. Excess, which
 * is what a selection covers beyond the bound of a flow, never falls along a path, so a node past
 * its budget dies at once. The cost is the number of nodes that live: exponential at worst, and
 * held by a width.
 */
#ifndef MINPU_SWEEP_H
#define MINPU_SWEEP_H

#include "blocks/dag.h"
#include "bound/flow.h"

/* The block is the flow's problem. OVERFLOW_TIGHTEN may lower the cutoffs's budget. */
Curve *sweep_block(Arena *arena, const Flow *flow, Cutoffs *cutoffs, int width, Overflow overflow);

#endif
