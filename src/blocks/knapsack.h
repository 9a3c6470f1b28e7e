/*
 * A curve gives the least weight with which a block supplies each amount. Blocks share no atom, so
 * their curves join by a knapsack, and the join is exact within its cutoffs. It costs the product
 * of the curves' lengths.
 */
#ifndef MINPU_KNAPSACK_H
#define MINPU_KNAPSACK_H

#include "model/problem.h"

/* Which selections are worth keeping. */
typedef struct Cutoffs {
    Weight price;
    Weight budget; /* of excess */
    int max_count;
    Weight max_weight;
} Cutoffs;

typedef struct Curve {
    int first, last; /* counts; empty if last < first */
    Weight *weight;  /* of the cheapest selection of at least each count, from `first` */
    Wide floor;      /* excess is weight - price * count - floor */
    /* Either each count's sites, numbered as in the instance, or the two curves joined. */
    Lists sites;
    const struct Curve *left, *right;
} Curve;

static inline bool curve_has(const Curve *curve, int count)
{
    return count >= curve->first && count <= curve->last;
}

static inline Weight curve_weight(const Curve *curve, int count)
{
    return curve->weight[count - curve->first];
}

/*
 * The (min, +) convolution of the curves, within the cutoffs. Joins go in pairs, so memory is the
 * curves' length times the logarithm of their number. Overwrites the array.
 */
const Curve *knapsack_join(Arena *arena, const Curve **curves, int count, const Cutoffs *cutoffs);

/* Appends the sites behind one count; there may be more of them than the count. */
void curve_sites(Arena *arena, const Curve *curve, int count, IntVector *sites);

#endif
