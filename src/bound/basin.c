#include "bound/basin.h"

/* The level at which the pools hold just this weight (Michelot's method). */
static inline double find_level(const Fill *fills, const Pool *pools, int count, double weight)
{
    double level = -INFINITY;

    for (int n_wet = count + 1;;) {
        double room = 0;
        double held = 0;
        int still_wet = 0;

        for (int i = 0; i < count; i++) {
            bool is_wet = (fills[i].load - level) * fills[i].change + pools[i].amount > 0;

            room += is_wet ? fills[i].change : 0;
            held += is_wet ? fills[i].load * fills[i].change + pools[i].amount : 0;
            still_wet += is_wet;
        }
        if (still_wet >= n_wet || still_wet == 0)
            return level;
        n_wet = still_wet;
        level = (held - weight) / room;
    }
}

/* How fast the bound still rises, this far along the step. */
static inline double rise_at(const Basin *basin, const Pool *pools, int count, const int *members,
                             double part)
{
    double rise = 0;

    for (int i = 0; i < count; i++) {
        double load = 0;

        for (int at = 0; at < pools[i].n_awake && basin->fills.items[i].change != 0; at++) {
            const Vessel *vessel = &basin->vessels[members[pools[i].first + at]];
            double pull = vessel->pull - part * vessel->change * vessel->give;

            load += GREATER(pull, 0);
        }
        rise += load * basin->fills.items[i].change;
    }
    return rise;
}

/* Pools that share sites move each other's loads, so the step is stretched or shortened to where
 * the rise ends. */
static inline double best_part(const Basin *basin, const Pool *pools, int count, const int *members)
{
    const Fill *fills = basin->fills.items;
    double at_start = 0;
    double most = 16;

    for (int i = 0; i < count; i++) {
        at_start += GREATER(fills[i].load, 0) * fills[i].change;
        if (pools[i].amount + most * fills[i].change < 0)
            most = pools[i].amount / -fills[i].change;
    }

    double at_end = rise_at(basin, pools, count, members, 1);

    if (at_start <= 0)
        return at_end < 0 ? 0.25 : 1;
    return at_start - at_end > at_start / most ? at_start / (at_start - at_end) : most;
}

double basin_pour(Basin *basin, Pool *pools, int count, const int *members, double weight)
{
    ASSERT(count > 0 && weight >= 0);

    Vessel *vessels = basin->vessels;
    int64_t n_members = 0;
    double poured = 0;

    RESERVE(basin->arena, basin->fills, count);

    Fill *fills = basin->fills.items;

    for (int i = 0; i < count; i++) {
        fills[i] = pool_fill(vessels, members + pools[i].first, pools[i].n_awake);
        fills[i].change = 1 / fills[i].slope;
        n_members += pools[i].n_awake;
        poured += pools[i].amount;
    }

    double level = find_level(fills, pools, count, weight);
    int64_t n_moved = 0;

    for (int i = 0; i < count; i++) {
        double change = (fills[i].load - level) * fills[i].change;

        fills[i].change =
            count == 1 ? weight - poured : LESSER(GREATER(change, -pools[i].amount), weight);
        n_moved += fills[i].change != 0 ? pools[i].n_awake : 0;
    }

    bool searches = basin->has_overlap && n_members > count && count > 1 && poured > weight * 0.999;

    for (int i = 0; i < count && searches; i++)
        for (int at = 0; at < pools[i].n_awake && fills[i].change != 0; at++)
            vessels[members[pools[i].first + at]].change += fills[i].change;

    double part = searches && n_moved > 0 ? best_part(basin, pools, count, members) : 1;

    for (int i = 0; i < count; i++) {
        double change = GREATER(part * fills[i].change, -pools[i].amount);

        pools[i].amount += change;
        for (int at = 0; at < pools[i].n_awake && fills[i].change != 0; at++) {
            Vessel *vessel = &vessels[members[pools[i].first + at]];

            vessel->pull -= change * vessel->give;
            vessel->change = 0;
        }
    }
    basin->arena->host->work += 8 + 8 * (int64_t)count + n_members + (searches ? 2 * n_moved : 0);
    return level;
}
