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
 * violates. An atom's amounts sum to its weight. A pool grows by the squares that come first in
 * `by_urgency`, which lists all of them and starts with the largest share.
 */
Draft cliques_revise(Arena *arena, const Problem *problem, const double *share,
                     const int *by_urgency);

#endif
