/*
 * The sites of one zone, solved apart from the rest at the goal's price. Its floor is a proven
 * least of its weight less credit within the zone's limits, so the floors of all regions add up to
 * a bound. It starts as the floor of a flow, and exact search raises it. A region keeps what fixing
 * left for a generous budget, and its last curves, since most rounds can use them again.
 */
#ifndef MINPU_REGION_H
#define MINPU_REGION_H

#include "bound/flow.h"
#include "rounds/parts.h"
#include "rounds/reduced.h"

/* How a round sweeps. With OVERFLOW_PRUNE it only explores, and the budget of the cutoffs is the
 * blocks'. */
typedef struct Sweeping {
    Cutoffs cutoffs;
    Tiling tiling;
    Weight most_budget; /* that any round will need */
} Sweeping;

/* Sums are cheaper than nodes, and a join may need many. */
static inline int join_width(const Cutoffs *cutoffs)
{
    return (int)LESSER(16 * (int64_t)cutoffs->width, INT32_MAX / 4);
}

typedef struct Region {
    Arena *arena, *flow_arena, *kept_arena, *reduced_arena, *curves_arena;
    const Problem *problem; /* NULL until it is set */
    Prices prices;
    int zone;
    const Curve *given; /* sites that are chosen already, and paid for elsewhere; or NULL */
    Range range;
    bool every_value; /* its maximum may bind */

    Wide free_floor; /* at its own price, without the limits or what is given */
    Wide floor;
    bool is_exact;
    IntVector best; /* the sites of the instance that reach the floor; until it is exact, a guess */
    int tried_width;

    Flow *flow; /* until fixing spends it */
    Parts *parts;
    Groups kept;
    Weight kept_budget;
    Reduced *reduced; /* of each group that is kept */
    Weight reduced_budget;
    Curves curves;
    Wide curves_ceiling;
} Region;

Region *region_open(Arena *arena, int zone);
void region_close(Region *region);
/* Forgets all, and frees the region's arena for a new problem. */
void region_clear(Region *region);
void region_set(Region *region, const Problem *problem, Prices prices, const Curve *given);

/* Raises the floor as far as the width allows, but by no more than `gap` plus one. */
void region_raise_floor(Region *region, const Sweeping *sweeping, Weight gap);
/* Appends curves that hold every selection within the budget of the floor. Returns the budget
 * reached. */
Weight region_curves(Arena *arena, Region *region, const Sweeping *sweeping, Weight budget,
                     Curves *curves);
/* Marks, by their numbers in the instance, the sites that such selections may hold. */
void region_mark_open(Region *region, Weight budget, bool *marked);

#endif
