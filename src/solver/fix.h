/* Decides the squares on which all selections within a budget of excess agree. */
#ifndef MINPU_FIX_H
#define MINPU_FIX_H

#include "solver/flow.h"

typedef enum Fate {
    FATE_OPEN,
    FATE_OUT,
    FATE_IN,
} Fate;

/* Both change the flow, which afterwards serves for nothing else. */

/* Each square's fate, FATE_OPEN or FATE_OUT. */
Fate *fix_out(Arena *arena, Flow *flow, Weight budget);
/* After fix_out, turns FATE_OPEN into FATE_IN where it can. */
void fix_in(Flow *flow, Weight budget, Fate *fate);

/* The squares with one fate, ascending. */
IntVector squares_fated(Arena *arena, const Fate *fate, int n_squares, Fate wanted);

#endif
