/*
 * What a map of priorities shows for every site: what it would add to a plan, the price at which it
 * starts to pay, and a proven bound on any plan that uses it. The first costs a pass over the
 * atoms, and the others share one limit.
 */
#ifndef MINPU_RANK_H
#define MINPU_RANK_H

#include "method/solve.h"

typedef struct Rank {
    double own, added; /* weights */
    double price; /* weight for each of the instance's units of value; NaN where there is none */
    /* Of the weight, or else the value, of a plan that has it. NaN if there is no such plan. */
    double bound;
} Rank;

typedef struct Ranking {
    Rank *of_site;
    Lists blockers;  /* of each site: the chosen ones that it is too close to */
    int n_imprecise; /* prices */
} Ranking;

Ranking rank_sites(Arena *arena, const Question *question, const Options *options,
                   const Answer *answer);

#endif
