/*
 * Turns the sites' values into whole numbers, so that decimals add up as a person expects: ten
 * times 0.1 is 1. They keep 15 significant digits of their total, and finer digits are rounded.
 * It takes two passes over the sites.
 */
#ifndef MINPU_VALUES_H
#define MINPU_VALUES_H

#include "cover/layout.h"
#include "pg/read/sites.h"

typedef struct Values {
    int exponent;       /* a Value is the user's number times ten to this power */
    const Value *whole; /* of each site in the layout */
} Values;

Values values_create(const Sites *sites, const Layout *layout);

/* For a target or a limit. Only 0 gives 0, and anything beyond the total stays beyond it. */
Value value_from_number(const Values *values, double number);
double value_as_number(const Values *values, Value value);

#endif
