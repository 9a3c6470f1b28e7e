/*
 * Zones that are solved apart lose the conflicts across their borders. A pool that crosses one is
 * instead charged in full on every side, as an atom of its own, which at most one chosen site can
 * pay. The bound of the pools is then kept whole, but a selection may weigh less than it truly
 * does. It costs a copy.
 */
#ifndef MINPU_CROSSINGS_H
#define MINPU_CROSSINGS_H

#include "bound/flow.h"

/* What those pools would lose by being split, at most. */
Wide crossings_amount(const Problem *problem);
/*
 * No selection of the problem that this returns a flow for weighs more than `rebate` above what it
 * truly does. The flow is the given one, carried over.
 */
const Flow *crossings_charge(Arena *arena, Arena *flow_arena, const Flow *flow, Prices prices,
                             Wide *rebate);

#endif
