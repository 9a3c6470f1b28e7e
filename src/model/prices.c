#include "model/prices.h"

enum {
    MANTISSA_BITS = 53,
    MAX_SHIFT = 60, /* so that a weight times 2^shift is still Wide */
};

Price price_of(double real)
{
    int exponent = 0;

    real = real > 0 ? fmin(real, (double)MAX_PRICE) : 0;
    (void)frexp(real, &exponent);

    int shift = LESSER(GREATER(MANTISSA_BITS - exponent, 0), MAX_SHIFT);
    int64_t mantissa = (int64_t)ldexp(real, shift);

    return (Price){ldexp((double)mantissa, -shift), mantissa, shift};
}

WholeValue price_affords(Price price, Wide weight)
{
    ASSERT(price.mantissa >= 0 && price.shift <= MAX_SHIFT);
    if (weight < 0)
        return -1;
    if (credit(price, INFINITE_VALUE) <= weight)
        return INFINITE_VALUE;
    return (WholeValue)((weight << price.shift) / price.mantissa);
}

WholeValue zone_anchor(const Prices *prices, int zone, Range range)
{
    return zone_price(prices, zone).real < prices->goal.real ? range.maximum : range.minimum;
}

Wide zone_premium(const Prices *prices, int zone, Range range)
{
    ASSERT(range.minimum >= 0);
    ASSERT(zone != 0 || zone_price(prices, zone).real == prices->goal.real);

    const int rounding = 2; /* of the credits here, and of those that they stand for */
    Price own = zone_price(prices, zone);
    WholeValue anchor = zone_anchor(prices, zone, range);

    if (own.real == prices->goal.real)
        return 0;
    return credit(own, anchor) - credit(prices->goal, anchor) - rounding;
}

Wide prices_premium(const Prices *prices, const Zones *zones)
{
    Wide premium = 0;

    for (int zone = 1; zone < zones->count; zone++)
        premium += zone_premium(prices, zone, zones->range[zone]);
    return premium;
}
