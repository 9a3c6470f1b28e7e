#include "rounds/region.h"

#include "blocks/knapsack.h"
#include "bound/fixing.h"

enum {
    GENEROSITY = 2,
};

static const Wide NO_CEILING = -(Wide)INFINITE_WEIGHT * INFINITE_WEIGHT;

Region *region_open(Arena *arena, int zone)
{
    Region *region = NEW(arena, Region, 1);
    Host *host = arena->host;

    *region = (Region){.arena = arena_open(host),
                       .flow_arena = arena_open(host),
                       .kept_arena = arena_open(host),
                       .reduced_arena = arena_open(host),
                       .curves_arena = arena_open(host),
                       .zone = zone};
    return region;
}

void region_close(Region *region)
{
    arena_close(region->curves_arena);
    arena_close(region->reduced_arena);
    arena_close(region->kept_arena);
    arena_close(region->flow_arena);
    arena_close(region->arena);
}

static void forget_curves(Region *region)
{
    region->curves = (Curves){0};
    region->curves_ceiling = NO_CEILING;
    arena_clear(region->curves_arena);
}

static void forget_reduced(Region *region)
{
    forget_curves(region);
    region->reduced_budget = -1;
    arena_clear(region->reduced_arena);
}

static void forget_kept(Region *region)
{
    forget_reduced(region);
    region->kept_budget = -1;
    arena_clear(region->kept_arena);
}

static void forget_flow(Region *region)
{
    region->flow = NULL;
    arena_clear(region->flow_arena);
}

void region_clear(Region *region)
{
    region->problem = NULL;
    region->best = (IntVector){0};
    forget_kept(region);
    forget_flow(region);
    arena_clear(region->arena);
}

static Price own_price(const Region *region)
{
    return zone_price(&region->prices, region->zone);
}

/* What turns a free floor into one at the goal's price. */
static Wide offset(const Region *region)
{
    return zone_premium(&region->prices, region->zone, region->range) -
           (region->given ? credit(own_price(region), region->given->points->value) : 0);
}

void region_set(Region *region, const Problem *problem, Prices prices, const Curve *given)
{
    ASSERT(region->zone < problem->valuation->zones.count);
    region->prices = prices;
    region->given = given;
    region->range = problem->valuation->zones.range[region->zone];
    region->every_value = own_price(region).real < prices.goal.real;
    region->flow = flow_maximum(region->flow_arena, problem, prices);
    region->free_floor = region->flow->floor;
    region->floor = region->free_floor + offset(region);
    region->is_exact = region->zone == 0;
    region->tried_width = 0;
    region->parts = NULL;
    for (int i = 0; i < region->flow->cut.count; i++)
        PUSH(region->arena, region->best, problem->origin[region->flow->cut.items[i]]);
    region->problem = problem;
}

/* With parts, the free floor is their total. An abandoned step may have left it behind. */
static void note_parts(Region *region)
{
    if (region->parts && region->parts->total != region->free_floor) {
        forget_kept(region);
        region->free_floor = region->parts->total;
        region->floor = GREATER(region->floor, region->free_floor + offset(region));
    }
}

static void keep_within(Region *region, Weight budget)
{
    const Problem *problem = region->problem;
    Arena *arena = region->kept_arena;

    forget_kept(region);
    if (region->parts) {
        region->kept = parts_within(arena, region->parts, budget);
    } else {
        Flow *flow =
            region->flow ? region->flow : flow_maximum(region->flow_arena, problem, region->prices);

        region->flow = NULL;

        IntVector open = sites_fated(region->flow_arena, fix_out(region->flow_arena, flow, budget),
                                     problem->n_sites, FATE_OPEN);

        region->kept = (Groups){0};
        PUSH(arena, region->kept,
             (Group){problem_restrict(arena, problem, open.items, open.count, NULL),
                     region->free_floor});
        forget_flow(region);
    }
    region->kept_budget = budget;
}

/* Fixing all sites anew would cost more than most rounds do, so rounds start from what is kept. */
static void reduce_within(Region *region, Weight budget, Weight most_budget)
{
    if (budget > region->kept_budget) {
        Weight usual = saturated(credit(own_price(region), region->problem->valuation->usual));

        keep_within(region, GREATER(budget, LESSER(GREATER(GENEROSITY * budget, usual),
                                                   LESSER(most_budget, MAX_PRICE))));
    }
    if (budget == region->reduced_budget)
        return;
    forget_reduced(region);
    region->reduced = NEW(region->reduced_arena, Reduced, region->kept.count);
    for (int i = 0; i < region->kept.count; i++)
        region->reduced[i] = reduce(region->reduced_arena, region->kept.items[i].problem,
                                    region->prices, region->kept.items[i].floor + budget);
    region->reduced_budget = budget;
}

/* Makes the curves of the blocks, and returns the budget over the free floor that they reach. */
static Weight sweep_groups(Region *region, const Sweeping *sweeping, Weight budget)
{
    Arena *arena = region->curves_arena;
    Cutoffs cutoffs = sweeping->cutoffs;
    Weight own_gap = saturated(region->floor - offset(region) - region->free_floor);

    reduce_within(region, budget, sweeping->most_budget + own_gap);
    forget_curves(region);
    cutoffs.enough = region->range.maximum < INFINITE_VALUE
                         ? INFINITE_VALUE
                         : GREATER(cutoffs.enough, region->range.minimum);
    cutoffs.max_value = region->every_value ? region->range.maximum : INFINITE_VALUE;
    cutoffs.budget = LESSER(cutoffs.budget + own_gap, MAX_PRICE);
    if (region->given)
        PUSH(arena, region->curves, region->given);
    for (int i = 0; i < region->kept.count; i++) {
        Reduced reduced = region->reduced[i];
        Wide floor = region->kept.items[i].floor;

        reduced.ceiling = LESSER(reduced.ceiling, floor + budget);
        if (cutoffs.overflow == OVERFLOW_PRUNE)
            reduced_explore(arena, &reduced, cutoffs, sweeping->tiling, &region->curves);
        else
            budget = saturated(reduced_prove(arena, &reduced, cutoffs, &region->curves) - floor);
    }
    return budget;
}

/* Joins the curves within the zone's limits. False if its maximum turns out to matter. */
static bool join_zone(Region *region, const Sweeping *sweeping, Weight *budget)
{
    bool explores = sweeping->cutoffs.overflow == OVERFLOW_PRUNE;
    double premium = own_price(region).real - region->prices.goal.real;
    Wide base = region->free_floor + offset(region) -
                zone_premium(&region->prices, region->zone, region->range);
    Knapsack knapsack = {.price = own_price(region),
                         .range = {region->range.minimum,
                                   region->every_value ? region->range.maximum : INFINITE_VALUE},
                         .anchor = zone_anchor(&region->prices, region->zone, region->range),
                         .below = fmax(-premium, 0),
                         .above = fmax(premium, 0),
                         .ceiling = explores ? *budget : base + *budget + 1,
                         .is_relative = explores,
                         .every_value = region->every_value,
                         .width = join_width(&sweeping->cutoffs)};
    const Curve *curve =
        knapsack_join(region->curves_arena, region->curves.items, region->curves.count, &knapsack);

    if (curve->count > 0 && curve->points[curve->count - 1].value > region->range.maximum)
        return false;
    if (!explores)
        *budget = LESSER(*budget, saturated(knapsack.ceiling - base - 1));
    region->curves.count = 0;
    PUSH(region->curves_arena, region->curves, curve);
    return true;
}

/* Makes the curves up to a ceiling at the goal's price, and returns the ceiling reached. */
static Wide make_curves(Region *region, const Sweeping *sweeping, Wide ceiling)
{
    note_parts(region);

    Wide base = region->free_floor + offset(region);

    for (;; region->every_value = true) {
        Weight budget =
            sweep_groups(region, sweeping, saturated(LESSER(ceiling - base, (Wide)MAX_PRICE)));

        if (region->zone == 0 || join_zone(region, sweeping, &budget)) {
            region->curves_ceiling =
                sweeping->cutoffs.overflow == OVERFLOW_PRUNE ? NO_CEILING : base + budget;
            return base + budget;
        }
    }
}

static void raise_free_floor(Region *region, int width, Wide ceiling)
{
    if (!region->parts) {
        forget_flow(region);
        forget_kept(region);
        region->parts = parts_find(region->arena, region->problem, region->prices);
    }
    parts_raise_floors(region->parts, ceiling - offset(region), width);
    note_parts(region);
}

static void raise_zone_floor(Region *region, const Sweeping *sweeping, Wide ceiling)
{
    Wide step = credit(own_price(region).real > region->prices.goal.real ? own_price(region)
                                                                         : region->prices.goal,
                       region->problem->valuation->usual) /
                    8 +
                64;

    for (bool whole = true; whole && !region->is_exact && region->floor <= ceiling; step += step) {
        Wide wanted = LESSER(region->floor + step, ceiling);
        Wide reached = make_curves(region, sweeping, wanted);
        const Curve *curve = region->curves.items[0];
        Wide least = reached + 1;

        int best = NO_POINT;

        for (int i = 0; i < curve->count; i++) {
            Wide net =
                curve->points[i].weight - credit(region->prices.goal, curve->points[i].value);

            best = net < least ? i : best;
            least = LESSER(least, net);
        }
        if (best != NO_POINT) {
            region->best.count = 0;
            curve_sites(region->arena, curve, best, &region->best);
        }
        region->is_exact = least <= reached;
        region->floor = GREATER(region->floor, least);
        whole = reached >= wanted;
    }
}

void region_raise_floor(Region *region, const Sweeping *sweeping, Weight gap)
{
    ASSERT(gap >= 0 && region->problem);

    Wide ceiling = region->floor + gap;

    if (sweeping->cutoffs.width <= region->tried_width)
        return;
    if (region->problem->spacing)
        raise_free_floor(region, sweeping->cutoffs.width, ceiling);
    raise_zone_floor(region, sweeping, ceiling);
    region->tried_width = sweeping->cutoffs.width;
}

Weight region_curves(Arena *arena, Region *region, const Sweeping *sweeping, Weight budget,
                     Curves *curves)
{
    ASSERT(budget >= 0);

    Wide ceiling = region->floor + budget;

    if (sweeping->cutoffs.overflow == OVERFLOW_PRUNE || region->curves_ceiling < ceiling)
        ceiling = make_curves(region, sweeping, ceiling);
    for (int i = 0; i < region->curves.count; i++)
        PUSH(arena, *curves, region->curves.items[i]);
    return saturated(ceiling - region->floor);
}

void region_mark_open(Region *region, Weight budget, bool *marked)
{
    Wide own_budget = region->floor + budget - offset(region) - region->free_floor;

    if (own_budget > MAX_PRICE) {
        for (int site = 0; site < region->problem->n_sites; site++)
            marked[region->problem->origin[site]] = true;
        return;
    }
    reduce_within(region, (Weight)own_budget, 0);
    for (int i = 0; i < region->kept.count; i++) {
        const Reduced *reduced = &region->reduced[i];
        const Problem *open = reduced->ceiling < region->kept.items[i].floor + own_budget
                                  ? region->kept.items[i].problem
                                  : reduced->open;

        for (int site = 0; open && site < open->n_sites; site++)
            marked[open->origin[site]] = true;
        for (int at = 0; reduced->open && at < lists_total(&reduced->taken->sites); at++)
            marked[reduced->taken->sites.items[at]] = true;
    }
}
