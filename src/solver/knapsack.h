/* The cheapest cover for each count of squares, and the join of such curves across blocks. */
#ifndef MINPU_KNAPSACK_H
#define MINPU_KNAPSACK_H

#include "solver/problem.h"

/* Which selections are worth keeping. */
typedef struct Window {
    Weight price;
    Weight budget; /* of excess */
    int max_count;
    Weight max_weight;
} Window;

typedef struct Curve {
    int first, last; /* counts; empty if last < first */
    Weight *weight;  /* of the cheapest selection of at least each count, from `first` */
    Wide floor;      /* excess is weight - price * count - floor */
    /* Either each count's squares, numbered as in the instance, or the two curves joined. */
    Lists squares;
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
 * The (min, +) convolution of the curves, within the window. Joins go in pairs, so memory is the
 * curves' length times the logarithm of their number. Overwrites the array.
 */
const Curve *knapsack_join(Arena *arena, const Curve **curves, int count, const Window *window);

/* Appends the squares behind one count; there may be more of them than the count. */
void curve_squares(Arena *arena, const Curve *curve, int count, IntVector *squares);

#endif
