/*
 * Gives each part of a map with spacing a budget of its own. Hundreds of wind farms may each lie a
 * little above their linear bound, and the sum would be too loose a budget for any. So each part's
 * least weight less credit is found first, exactly, and only what remains of a gap is shared.
 *
 * Dropping from a selection all that is outside the minimum cut without spacing keeps the spacing,
 * and gains at least that flow's excess of any site dropped. So the least lies within that cut,
 * whose components are the parts, and the flow rules sites out by the shared budget alone. The cost
 * is an exact search of each part, with one node for each state.
 */
#ifndef MINPU_PARTS_H
#define MINPU_PARTS_H

#include "model/prices.h"

typedef struct Parts {
    const Problem *problem;
    Prices prices;
    Lists sites;
    Wide *floor; /* of each part */
    bool *is_exact;
    Wide total; /* of the floors */
} Parts;

/* Sites that no atom or conflict joins to others, and a floor under their weight less credit. */
typedef struct Group {
    const Problem *problem;
    Wide floor;
} Group;

typedef VECTOR(Group) Groups;

Parts *parts_find(Arena *arena, const Problem *problem, Prices prices);
/* Raises the floors as far as the width allows, but stops once their total passes the ceiling. */
void parts_raise_floors(Parts *parts, Wide ceiling, int width);
/* The sites that a selection within the budget of the total can hold. */
Groups parts_within(Arena *arena, const Parts *parts, Weight budget);

#endif
