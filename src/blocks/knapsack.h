/*
 * Joins the curves of parts that share no atom, by choosing a point of each. Every part starts at
 * the point that gains most at the price. Parts are then let free in turn, those nearest to
 * indifferent first, and a partial sum is dropped once the rest cannot repair it. The result holds
 * every sum within the ceiling, or one that is as good. A part costs its points times the sums
 * kept.
 */
#ifndef MINPU_KNAPSACK_H
#define MINPU_KNAPSACK_H

#include "blocks/curve.h"

typedef struct Knapsack {
    Price price;
    Range range; /* of the total value */
    /* Each unit of value below or above the anchor is a penalty, in weight. */
    WholeValue anchor;
    double below, above;
    /* The most that a sum's weight, less its credit, plus its penalty may be. */
    Wide ceiling;
    bool is_relative; /* the ceiling is over the least that the parts allow */
    bool every_value; /* more value for less weight is not always better, as the range may bind */
    /* If not 0, only the lightest sum that reaches the anchor is wanted, and weights step by this.
     */
    Weight step;
    int width; /* the most sums kept; if that loses any, the ceiling is lowered to exclude them */
} Knapsack;

/* No point of the result has less value and no less weight than another. */
const Curve *knapsack_join(Arena *arena, const Curve *const *parts, int count, Knapsack *knapsack);

#endif
