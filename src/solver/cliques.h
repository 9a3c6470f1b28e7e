/* Finds the pools that price spacing: sets of squares that clash pairwise. */
#ifndef MINPU_CLIQUES_H
#define MINPU_CLIQUES_H

#include "solver/problem.h"

/* Pools whose amounts are still being tuned. An atom's are adjacent, and multipliers come last. */
typedef struct Draft {
    ListsBuilder members;
    IntVector atom;
    VECTOR(double) amount;
} Draft;

/*
 * The problem's pools that are still of use, and new ones that the fractional selection `share`
 * violates. An atom's amounts sum to its weight. `margin` is each square's charge less the price:
 * a pool grows by the squares with the least first.
 */
Draft cliques_revise(Arena *arena, const Problem *problem, const double *share,
                     const double *margin, double price);

#endif
