#include "rounds/priced.h"

#include "bound/cuts.h"
#include "base/sort.h"

#include "rounds/crossings.h"

enum {
    SPLIT_PASSES = 16, /* of the flow that suggests the shares of the borders */
};

const Problem *priced_kept(const Priced *priced)
{
    const Region *region = priced->regions[0];

    return priced->n_regions == 1 && !region->parts && region->kept_budget >= 0
               ? region->kept.items->problem
               : priced->problem;
}

Wide priced_floor(const Priced *priced)
{
    Wide floor = priced->split ? priced->split->paid - priced->rebate : 0;

    for (int i = 0; i < priced->n_regions; i++)
        floor += priced->regions[i]->floor;
    return floor;
}

Weight priced_gap(const Priced *priced)
{
    return scoreboard_gap(priced->board, priced->record, priced_floor(priced), priced->prices.goal);
}

Weight priced_usual_credit(const Priced *priced)
{
    return saturated(
        LESSER(credit(priced->prices.goal, priced->problem->worth->usual), (Wide)MAX_PRICE));
}

Weight priced_useful_budget(const Priced *priced)
{
    Weight gap = LESSER(priced_gap(priced), MAX_PRICE);
    bool shares = GREATER(priced->least, priced->board->first) < priced->record->goal.target &&
                  priced->board->first < priced->board->last;

    return shares && gap > 0 ? LESSER(gap + gap / 2 + priced_usual_credit(priced), MAX_PRICE) : gap;
}

static void open_regions(Arena *arena, Priced *priced)
{
    int count = priced->problem->worth->zones.count;

    priced->order = ints_ascending(arena, count);
    priced->regions = NEW(arena, Region *, count);
    for (priced->n_regions = 0; priced->n_regions < count; priced->n_regions++) {
        priced->regions[priced->n_regions] = region_open(arena, priced->n_regions);
        region_clear(priced->regions[priced->n_regions]);
    }
}

void priced_close(Priced *priced)
{
    while (priced->n_regions > 0)
        region_close(priced->regions[--priced->n_regions]);
}

/* Where the split would lose much of the gap at the borders, no exact search of it could end. */
static void split_zones(Arena *arena, Priced *priced, const Pouring *pouring, Weight gap)
{
    Arena *scratch = arena_open(arena->host);
    const Flow *flow = pouring ? pouring_flow(scratch, pouring, priced->problem, SPLIT_PASSES)
                               : flow_maximum(scratch, priced->problem, priced->prices);

    priced->first_prices = priced->prices;
    priced->zone_prices = NEW(arena, Price, priced->n_regions);
    priced->stride = 1;
    priced->rebate = 0;
    priced->is_relaxed = gap < INFINITE_WEIGHT && crossings_amount(priced->problem) > gap;
    if (priced->is_relaxed)
        flow = crossings_charge(arena, scratch, flow, priced->prices, &priced->rebate);
    priced->split = split_create(arena, flow, priced->record->sites, priced->record->count);
    arena_close(scratch);
    split_refresh(priced->split, priced->regions, priced->prices);
}

static void set_regions(Arena *arena, Priced *priced, const Pouring *pouring, Weight gap)
{
    open_regions(arena, priced);
    if (priced->n_regions == 1)
        region_set(priced->regions[0], priced->problem, priced->prices, NULL);
    else
        split_zones(arena, priced, pouring, gap);

    Keyed *sizes = NEW(arena, Keyed, priced->n_regions);

    for (int i = 0; i < priced->n_regions; i++)
        sizes[i] = (Keyed){(uint64_t)priced->regions[i]->problem->n_sites, i};
    sort_into(arena->host, sizes, priced->n_regions, priced->order);
    priced->searched = priced_floor(priced) - 1;
    scoreboard_prove_line(priced->board, priced->record, priced->least, priced_floor(priced),
                          priced->prices.goal);
}

/* Lowers prices whose gap is more than any budget can hold. With none, it is at most the weight
 * wanted. */
static void open_within_reach(Arena *arena, Priced *priced, const Pouring *pouring, Weight gap)
{
    const int lowering = 16;
    const Pools *pools = priced->problem->pools;
    const Problem *problem = priced->problem;
    int n_zones = problem->worth->zones.count;

    for (set_regions(arena, priced, pouring, gap);
         priced_gap(priced) - scoreboard_wanted(priced->board, priced->record).most_weight >
             MAX_PRICE / 4 &&
         !priced_settled(priced);
         set_regions(arena, priced, NULL, INFINITE_WEIGHT)) {
        Price *lower = NEW(arena, Price, n_zones);

        for (int zone = 0; zone < n_zones; zone++)
            lower[zone] = price_of(zone_price(&priced->prices, zone).real / lowering);
        for (int pool = 0; pools && pool < pools->members.count; pool++)
            pools->amount[pool] /= lowering;
        priced_close(priced);
        priced->problem = problem;
        priced->prices = (Prices){lower[0], lower};
    }
}

bool priced_mark_best(const Priced *priced, bool *marked)
{
    bool is_new = false;

    for (int i = 0; i < priced->n_regions; i++) {
        for (int at = 0; at < priced->regions[i]->best.count; at++) {
            is_new |= !marked[priced->regions[i]->best.items[at]];
            marked[priced->regions[i]->best.items[at]] = true;
        }
    }
    return is_new;
}

void priced_open(Arena *arena, Priced *priced, const Pouring *pouring, Weight gap)
{
    ASSERT(priced->problem->worth->caps.count == 0);
    priced->priced_from = priced->record->goal.target;
    if (priced_by_cuts(priced->problem) && !priced->has_best_price) {
        priced->priced_from =
            cuts_find_price(priced->problem, priced->board, priced->record, &priced->prices.goal);
        priced->prices.zone = NULL;
        priced->has_best_price = true;
    }
    if (!priced_settled(priced))
        open_within_reach(arena, priced, pouring, gap);
}

Priced priced_among(Arena *arena, const Priced *priced, const int *sites, int count)
{
    Priced among = *priced;
    const Problem *problem = among.problem =
        problem_restrict(arena, priced->problem, sites, count, NULL);
    Lists zones = problem_zones(arena, problem);

    among.split = NULL;
    open_regions(arena, &among);
    for (int zone = 0; zone < zones.count; zone++)
        region_set(among.regions[zone],
                   zones.count == 1 ? problem
                                    : problem_restrict(arena, problem, list_items(&zones, zone),
                                                       list_size(&zones, zone), NULL),
                   among.prices, NULL);
    return among;
}
