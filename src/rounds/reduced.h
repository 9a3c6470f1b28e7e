/*
 * Solves some sites at given prices, for the selections whose weight, less their credit, is within
 * a ceiling. It fixes the sites that those agree on, and sweeps each component of the rest by its
 * DAG. Unless told to cut or prune, it misses none of them. Its cost grows steeply with the
 * ceiling.
 */
#ifndef MINPU_REDUCED_H
#define MINPU_REDUCED_H

#include "blocks/dag.h"
#include "blocks/partition.h"
#include "bound/flow.h"

/* What is left to decide under a ceiling. */
typedef struct Reduced {
    Prices prices;
    Wide ceiling;
    const Curve *taken;  /* by all those selections */
    Wide taken_floor;    /* its weight less its credit */
    const Problem *open; /* NULL if there is no such selection */
    Lists components;    /* of `open` */
} Reduced;

Reduced reduce(Arena *arena, const Problem *problem, Prices prices, Wide ceiling);

/* Orders each block of the open sites and gives it a flow of its own. Adds their floors to *floor.
 */
const Flow **reduced_price_blocks(Arena *arena, const Reduced *reduced, const Lists *blocks,
                                  Wide *floor);

/*
 * Appends curves that together hold those selections, and returns the ceiling reached: a lower one
 * if a layer outgrew the width. The budget of the cutoffs is not read.
 */
Wide reduced_prove(Arena *arena, const Reduced *reduced, Cutoffs cutoffs, Curves *curves);
/* Appends the curves of blocks that are cut along the tiling, and pruned to the width. */
void reduced_explore(Arena *arena, const Reduced *reduced, Cutoffs cutoffs, Tiling tiling,
                     Curves *curves);

/* A floor under every selection's weight less credit. It is the least, unless it is above *ceiling,
 * which the width may lower. */
Wide reduced_floor(const Reduced *reduced, int width, Wide *ceiling);

#endif
