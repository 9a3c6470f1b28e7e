/*
 * A selection's excess is what it covers beyond the bound of a flow. This finds the sites on which
 * all selections within a budget of excess agree, and so need no search. A site is decided only if
 * the opposite choice provably exceeds the budget. Most sites cost a pass over their atoms, and the
 * rest a local augmentation of the flow.
 */
#ifndef MINPU_FIXING_H
#define MINPU_FIXING_H

#include "bound/flow.h"
#include "model/conflicts.h"

typedef enum Fate {
    FATE_OPEN,
    FATE_OUT,
    FATE_IN,
} Fate;

/* Both change the flow, which afterwards serves for nothing else. */

/* Each site's fate, FATE_OPEN or FATE_OUT. */
Fate *fix_out(Arena *arena, Flow *flow, Weight budget);
/* After fix_out, turns FATE_OPEN into FATE_IN where it can. */
void fix_in(Flow *flow, Weight budget, Fate *fate);

/* Writes for each listed site the least excess of a selection without it. It spends the flow too.
 */
void fix_measure_absence(Flow *flow, const int *sites, int count, Weight *excess);

/* The sites with one fate, ascending. */
IntVector sites_fated(Arena *arena, const Fate *fate, int n_sites, Fate wanted);

/* Rules out what conflicts with a site that is in; false if that is in too. The index may be NULL.
 */
bool fix_clear_around(ConflictIndex *conflicts, const IntVector *in, Fate *fate);

#endif
