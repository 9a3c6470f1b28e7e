/*
 * What a unit of value is credited with, in weight. A price is a binary fraction, and a credit is
 * its exact product with a value, rounded up; so the credits of parts never sum to less than that
 * of the whole, which keeps every bound on the safe side. A credit costs one multiplication.
 */
#ifndef MINPU_PRICES_H
#define MINPU_PRICES_H

#include "model/problem.h"

typedef struct Price {
    double real;      /* which is exactly: */
    int64_t mantissa; /* over */
    int shift;        /* 2 to this power */
} Price;

/* The goal's price, and each zone's: higher where its minimum binds, and lower where its maximum
 * does. */
typedef struct Prices {
    Price goal;
    const Price *zone; /* NULL if all are the goal's */
} Prices;

/* The nearest price; no more than MAX_PRICE, and 0 for anything not above it. */
Price price_of(double real);

/* A price for where nothing is covered, so that any would do. */
static inline double nominal_price(const Problem *problem)
{
    return (double)(INT64_C(1) << WEIGHT_BITS) /
           (double)GREATER(problem_sum(problem, NULL, problem->n_sites), 1);
}

static inline Wide credit(Price price, WholeValue value)
{
    return -(-(Wide)price.mantissa * value >> price.shift);
}

/* The greatest value whose credit is at most this: -1 if there is none, or INFINITE_VALUE. */
WholeValue price_affords(Price price, Wide weight);

static inline Price zone_price(const Prices *prices, int zone)
{
    return prices->zone ? prices->zone[zone] : prices->goal;
}

/* The limit that a zone's price presses against; its minimum if there is none. */
WholeValue zone_anchor(const Prices *prices, int zone, Range range);
/* Within its limits, the zone's own credit is at least this much above that at the goal's price. */
Wide zone_premium(const Prices *prices, int zone, Range range);
/* The sum of that over all zones. */
Wide prices_premium(const Prices *prices, const Zones *zones);

#endif
