#include "bound/balance.h"

enum {
    MAX_TRIES = 12,
    ALL_ZONES = -1,
};

static double zone_value_at(const Shares *shares, const Balance *balance, int zone, double price)
{
    const Problem *problem = shares->problem;
    double rise = price - shares->price[zone];
    double total = balance->resting[zone];

    FOR_EACH (site, balance->awake, zone) {
        double value = (double)problem_value(problem, site);

        total += value * held_fraction(shares->vessels[site].pull +
                                       rise * value * shares->vessels[site].give);
    }
    host_work(problem->host, 4 + 2 * (int64_t)list_size(&balance->awake, zone));
    return total;
}

static double value_at(const Shares *shares, const Balance *balance, int zone, double price)
{
    const Zones *zones = &shares->problem->valuation->zones;
    double total = 0;

    if (zone != ALL_ZONES)
        return zone_value_at(shares, balance, zone, price);
    for (zone = 0; zone < zones->count; zone++) {
        double value = zone_value_at(shares, balance, zone, price);

        total += LESSER(GREATER(value, (double)zones->range[zone].minimum),
                        (double)zones->range[zone].maximum);
    }
    return total;
}

/* The price between two at which the value is wanted, or the nearer of them. It gallops from the
 * present one, and then takes false positions. */
static double find_price(const Shares *shares, const Balance *balance, int zone, double wanted,
                         double lowest, double highest)
{
    ASSERT(lowest <= highest);

    double near = LESSER(GREATER(shares->price[GREATER(zone, 0)], lowest), highest);
    double near_miss = value_at(shares, balance, zone, near) - wanted;
    double end = near_miss < 0 ? highest : lowest;
    double step = balance->scale[GREATER(zone, 0)] * (near_miss < 0 ? 1 : -1) / 64;
    double enough = fabs(near_miss) / 32 + wanted * 1e-12;
    double far = near;
    double far_miss = near_miss;

    while (far_miss * near_miss > 0 && far != end) {
        near = far;
        near_miss = far_miss;
        far = fabs(step) < fabs(end - near) ? near + step : end;
        far_miss = value_at(shares, balance, zone, far) - wanted;
        step *= 4;
    }
    for (int i = 0; i < MAX_TRIES && far_miss * near_miss < 0 && fabs(far_miss) > enough; i++) {
        double middle = far + (near - far) * far_miss / (far_miss - near_miss);
        double miss = value_at(shares, balance, zone, middle) - wanted;

        near_miss = miss * far_miss < 0 ? far_miss : near_miss / 2;
        near = miss * far_miss < 0 ? far : near;
        far = middle;
        far_miss = miss;
    }
    return far;
}

static double highest_price(const Shares *shares, const Balance *balance, int zone)
{
    return LESSER(GREATER(shares->price[zone], balance->scale[zone]) * balance->reach,
                  (double)MAX_PRICE);
}

void balance_prices(Shares *shares, const Balance *balance)
{
    ASSERT(balance->demand >= 0 && balance->least_price >= 0);
    ASSERT(balance->reach > 1);

    const Problem *problem = shares->problem;
    const Zones *zones = &problem->valuation->zones;
    double *moved = balance->moved;

    moved[0] =
        balance->demand == 0
            ? balance->least_price
            : find_price(shares, balance, ALL_ZONES, (double)balance->demand, balance->least_price,
                         GREATER(highest_price(shares, balance, 0), balance->least_price));
    for (int zone = 1; zone < zones->count; zone++) {
        Range range = zones->range[zone];
        double value = zone_value_at(shares, balance, zone, moved[0]);

        moved[zone] = value < (double)range.minimum
                          ? find_price(shares, balance, zone, (double)range.minimum, moved[0],
                                       GREATER(highest_price(shares, balance, zone), moved[0]))
                      : value > (double)range.maximum
                          ? find_price(shares, balance, zone, (double)range.maximum, 0, moved[0])
                          : moved[0];
    }
    for (int zone = 0; zone < zones->count; zone++) {
        double rise = moved[zone] - shares->price[zone];

        FOR_EACH (site, balance->awake, zone)
            shares->vessels[site].pull +=
                rise * (double)problem_value(problem, site) * shares->vessels[site].give;
        shares->price[zone] = moved[zone];
    }
}
