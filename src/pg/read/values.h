/*
 * Turns the sites' values into whole numbers, so that decimals add up as a person expects: ten
 * times 0.1 is 1. They keep 15 significant digits of their total, and finer digits are rounded. A
 * goal that a sum misses only by that rounding, or by the rounding of the sum that gave the goal,
 * is met. It takes two passes over the sites.
 */
#ifndef MINPU_VALUES_H
#define MINPU_VALUES_H

#include "cover/layout.h"
#include "pg/read/sites.h"

typedef struct Values {
    int exponent;            /* a WholeValue is the user's number times ten to this power */
    const WholeValue *whole; /* of each site in the layout */
    int count, n_rounded;
    WholeValue total, divisor;
    bool are_real; /* a sum of them may have only the digits of a float4 */
} Values;

Values values_create(const Sites *sites, const Layout *layout);
/* For a target or a minimum. Only 0 gives 0, and anything far beyond the total stays beyond it. */
WholeValue value_at_least(const Values *values, double number);
/* For a maximum. */
WholeValue value_at_most(const Values *values, double number);
/* Without the digits that rounding may have spoilt. */
double value_as_number(const Values *values, WholeValue value);

static inline double value_part(double whole, int step, int n_steps)
{
    return step < n_steps ? whole * step / n_steps : whole;
}

#endif
