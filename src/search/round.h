/*
 * One round of the search, over the selections within a budget of excess, which is what they cover
 * beyond the bound at a price. It fixes the sites that they agree on, solves the components of the
 * rest by their DAGs, and joins these. An exact round sees every such selection. Its cost grows
 * steeply with the budget.
 */
#ifndef MINPU_ROUND_H
#define MINPU_ROUND_H

#include "blocks/dag.h"
#include "model/scoreboard.h"
#include "blocks/partition.h"

/* What is left to decide among the selections with weight - price * count at most `ceiling`. */
typedef struct Round {
    const Problem *problem; /* before fixing */
    int p;
    Weight price;
    Wide ceiling;
    IntVector taken; /* by all of them; numbered as in the instance */
    Wide taken_weight;
    const Problem *open; /* NULL if there is no such selection */
    Lists components;    /* of `open` */
    Weight budget;
} Round;

Round round_prepare(Arena *arena, const Problem *problem, int p, Weight price, Wide ceiling);

/*
 * Solves every component whole, and gives the board what that finds and proves for each count
 * from `least` to p. Returns the ceiling reached, which is lower if a layer outgrew the width.
 */
Wide round_prove(const Round *round, Scoreboard *board, int least, int width);

/*
 * Cuts large components along the tiling, prunes layers to the width, and offers the result.
 * Marks the blocks' choices in `chosen`, numbered as in the instance, unless that is NULL.
 */
void round_explore(const Round *round, Scoreboard *board, Tiling tiling, int width, bool *chosen);

#endif
