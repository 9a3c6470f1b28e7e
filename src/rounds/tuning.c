#include "rounds/tuning.h"

#include "improve/greedy.h"
#include "rounds/deepen.h"

enum {
    PATIENCE = 3, /* steps that do not raise the bound, before they are halved */
};

static const double LEAST_STRIDE = 1.0 / 32;
static const double FIRST_PRICE_STEP = 0.1;

typedef struct Tuner {
    Arena *arena;
    Division *division;

    int width;
    /* Of the regions' best selections together. */
    IntVector sites;
    bool *paying;
    Mismatch mismatch;
} Tuner;

/* False once the goal is settled. */
static bool solve_regions(Tuner *tuner)
{
    Division *division = tuner->division;

    split_refresh(division->split, division->regions, division->prices);
    deepen_floors(division, tuner->width, true);
    scoreboard_prove_line(division->board, division->record, division->least,
                          division_floor(division), division->prices.goal);
    tuner->sites.count = 0;
    for (int i = 0; i < division->n_regions; i++) {
        const Region *region = division->regions[i];

        for (int at = 0; at < region->best.count; at++)
            PUSH(tuner->arena, tuner->sites, division->split->number[region->best.items[at]]);
    }
    tuner->mismatch = split_compare(division->split, &tuner->sites, tuner->paying);
    return !division_settled(division);
}

/* A zone's own price stays, unless it is the goal's or is passed by it. */
static void set_price(Division *division, double real)
{
    const Prices *first = &division->first_prices;
    Price *zone_prices = division->zone_prices;
    Price goal = price_of(real);

    if (goal.real == division->prices.goal.real)
        return;
    for (int zone = 0; zone < division->n_regions; zone++) {
        double own = zone_price(first, zone).real;

        zone_prices[zone] = (own > first->goal.real && own > goal.real) ||
                                    (own < first->goal.real && own < goal.real)
                                ? zone_price(first, zone)
                                : goal;
        division->split->is_stale[zone] = true;
    }
    division->prices = (Prices){goal, zone_prices};
}

void tuning_raise_floors(Division *division, int width, int64_t work)
{
    Arena *arena = arena_open(division->board->host);
    Split *split = division->split;
    int n_copies = split->apart->n_atoms;
    Tuner tuner = {arena, division, width, .paying = NEW(arena, bool, n_copies)};
    Weight *best_shares = NEW(arena, Weight, n_copies);
    double best_price = division->prices.goal.real;
    Weight least_gap = INFINITE_WEIGHT;
    Weight first_gap = 0;
    int64_t began = arena->host->work;
    double price_step = FIRST_PRICE_STEP;

    ASSERT(split->n_decisions == 0);
    for (int step = 0, n_idle = 0; solve_regions(&tuner); step++) {
        Weight gap = division_gap(division);
        bool lacks_value = problem_sum(split->whole, tuner.sites.items, tuner.sites.count) <
                           scoreboard_threshold(division->board, division->record).least_value;

        n_idle = gap < least_gap - least_gap / 64 ? 0 : n_idle + 1;
        /* Prices and shares that stray from the flow's make the rounds wider, so a small gain is
         * not worth it. */
        if (gap < least_gap &&
            (step == 0 || division->is_relaxed || gap < first_gap - first_gap / 8)) {
            least_gap = gap;
            best_price = division->prices.goal.real;
            memcpy(best_shares, split->apart->weight, (size_t)n_copies * sizeof(Weight));
        }
        first_gap = step == 0 ? gap : first_gap;
        if (n_idle > 0 && n_idle % PATIENCE == 0)
            division->stride /= least_gap > first_gap - first_gap / 16 ? 8 : 2;
        if ((step & (step + 1)) == 0)
            greedy_finish(division->problem, division->board, division->record, tuner.sites.items,
                          tuner.sites.count);
        /* A step that is taken back costs as much again. */
        if (division->stride < LEAST_STRIDE ||
            arena->host->work + 2 * (arena->host->work - began) / (step + 1) > began + work)
            break;
        split_reshare(
            split, tuner.paying,
            fmin(division->stride * (double)gap / (double)(tuner.mismatch.unpaid + 1), 1));
        price_step *= lacks_value == (price_step > 0) ? 1.2 : -0.6;
        price_step = LESSER(GREATER(price_step, -0.5), 0.5);
        set_price(division, division->prices.goal.real * (1 + price_step));
    }
    if (least_gap < INFINITE_WEIGHT && least_gap != division_gap(division) &&
        !division_settled(division)) {
        split_restore(split, best_shares);
        set_price(division, best_price);
        solve_regions(&tuner);
    }
    arena_close(arena);
}
