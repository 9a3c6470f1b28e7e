/*
 * One round of the search, over the selections within a budget of excess, which is what they cover
 * beyond the bound at the prices. Each region gives its curves, and a knapsack joins them for the
 * goal. An exact round misses no wanted selection within the budget that it reaches. Its cost grows
 * steeply with the budget.
 */
#ifndef MINPU_ROUND_H
#define MINPU_ROUND_H

#include "rounds/division.h"

typedef struct Round {
    const Curve *curve;
    int best; /* its best point for the goal, or NO_POINT */
    /* It has seen every wanted selection of at least `value` that weighs no more than `weight`. */
    WholeValue value;
    Wide weight;
    Weight budget; /* as reached */
} Round;

Sweeping round_sweeping(const Division *division, int width);

Round round_exact(Arena *arena, Division *division, Weight budget, int width);
/* Its last step: joins curves that hold every selection within the budget above the floor. */
Round round_join(Arena *arena, const Division *division, Curves curves, Wide floor, Weight budget,
                 int width);

/* Gives the board the bounds that follow. */
void round_prove(const Round *round, const Division *division);
/* Offers its selections, which must be whole ones; if it has none, it may complete the nearest. */
void round_offer(const Round *round, const Division *division, bool may_complete);

/*
 * Cuts large components along the tiling, prunes layers to the width, and offers the result.
 * Marks the blocks' choices in `chosen`, numbered as in the instance, unless that is NULL.
 */
void round_explore(Division *division, Weight budget, Weight block_budget, Tiling tiling, int width,
                   bool *chosen);

#endif
