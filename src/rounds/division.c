#include "rounds/division.h"

#include "bound/cuts.h"
#include "base/sort.h"

#include "rounds/crossings.h"

enum {
    SPLIT_PASSES = 16, /* of the flow that suggests the shares of the borders */
};

const Problem *division_kept(const Division *division)
{
    const Region *region = division->regions[0];

    return division->n_regions == 1 && !region->parts && region->kept_budget >= 0
               ? region->kept.items->problem
               : division->problem;
}

Wide division_floor(const Division *division)
{
    Wide floor = division->split ? division->split->paid - division->rebate : 0;

    for (int i = 0; i < division->n_regions; i++)
        floor += division->regions[i]->floor;
    return floor;
}

Weight division_gap(const Division *division)
{
    return scoreboard_gap(division->board, division->record, division_floor(division),
                          division->prices.goal);
}

Weight division_usual_credit(const Division *division)
{
    return saturated(LESSER(credit(division->prices.goal, division->problem->valuation->usual),
                            (Wide)MAX_PRICE));
}

Weight division_useful_budget(const Division *division)
{
    Weight gap = LESSER(division_gap(division), MAX_PRICE);
    bool shares =
        GREATER(division->least, division->board->first) < division->record->goal.target &&
        division->board->first < division->board->last;

    return shares && gap > 0 ? LESSER(gap + gap / 2 + division_usual_credit(division), MAX_PRICE)
                             : gap;
}

static void open_regions(Arena *arena, Division *division)
{
    int count = division->problem->valuation->zones.count;

    division->order = ints_ascending(arena, count);
    division->regions = NEW(arena, Region *, count);
    for (division->n_regions = 0; division->n_regions < count; division->n_regions++) {
        division->regions[division->n_regions] = region_open(arena, division->n_regions);
        region_clear(division->regions[division->n_regions]);
    }
}

void division_close(Division *division)
{
    while (division->n_regions > 0)
        region_close(division->regions[--division->n_regions]);
}

/* Where the split would lose much of the gap at the borders, no exact search of it could end. */
static void split_zones(Arena *arena, Division *division, const Pouring *pouring, Weight gap)
{
    Arena *scratch = arena_open(arena->host);
    const Flow *flow = pouring ? pouring_flow(scratch, pouring, division->problem, SPLIT_PASSES)
                               : flow_maximum(scratch, division->problem, division->prices);

    division->first_prices = division->prices;
    division->zone_prices = NEW(arena, Price, division->n_regions);
    division->stride = 1;
    division->rebate = 0;
    division->is_relaxed = gap < INFINITE_WEIGHT && crossings_amount(division->problem) > gap;
    if (division->is_relaxed)
        flow = crossings_charge(arena, scratch, flow, division->prices, &division->rebate);
    division->split = split_create(arena, flow, division->record->sites, division->record->count);
    arena_close(scratch);
    split_refresh(division->split, division->regions, division->prices);
}

static void set_regions(Arena *arena, Division *division, const Pouring *pouring, Weight gap)
{
    open_regions(arena, division);
    if (division->n_regions == 1)
        region_set(division->regions[0], division->problem, division->prices, NULL);
    else
        split_zones(arena, division, pouring, gap);

    Keyed *sizes = NEW(arena, Keyed, division->n_regions);

    for (int i = 0; i < division->n_regions; i++)
        sizes[i] = (Keyed){(uint64_t)division->regions[i]->problem->n_sites, i};
    sort_into(arena->host, sizes, division->n_regions, division->order);
    division->searched = division_floor(division) - 1;
    scoreboard_prove_line(division->board, division->record, division->least,
                          division_floor(division), division->prices.goal);
}

/* Lowers prices whose gap is more than any budget can hold. With none, it is at most the weight
 * wanted. */
static void open_within_reach(Arena *arena, Division *division, const Pouring *pouring, Weight gap)
{
    const int lowering = 16;
    const Pools *pools = division->problem->pools;
    const Problem *problem = division->problem;
    int n_zones = problem->valuation->zones.count;

    for (set_regions(arena, division, pouring, gap);
         division_gap(division) -
                 scoreboard_threshold(division->board, division->record).most_weight >
             MAX_PRICE / 4 &&
         !division_settled(division);
         set_regions(arena, division, NULL, INFINITE_WEIGHT)) {
        Price *lower = NEW(arena, Price, n_zones);

        for (int zone = 0; zone < n_zones; zone++)
            lower[zone] = price_of(zone_price(&division->prices, zone).real / lowering);
        for (int pool = 0; pools && pool < pools->members.count; pool++)
            pools->amount[pool] /= lowering;
        division_close(division);
        division->problem = problem;
        division->prices = (Prices){lower[0], lower};
    }
}

bool division_mark_best(const Division *division, bool *marked)
{
    bool is_new = false;

    for (int i = 0; i < division->n_regions; i++) {
        for (int at = 0; at < division->regions[i]->best.count; at++) {
            is_new |= !marked[division->regions[i]->best.items[at]];
            marked[division->regions[i]->best.items[at]] = true;
        }
    }
    return is_new;
}

void division_open(Arena *arena, Division *division, const Pouring *pouring, Weight gap)
{
    ASSERT(division->problem->valuation->caps.count == 0);
    division->same_price_from = division->record->goal.target;
    if (cuts_can_price(division->problem) && !division->has_best_price) {
        division->same_price_from = cuts_find_price(division->problem, division->board,
                                                    division->record, &division->prices.goal);
        division->prices.zone = NULL;
        division->has_best_price = true;
    }
    if (!division_settled(division))
        open_within_reach(arena, division, pouring, gap);
}

Division division_among(Arena *arena, const Division *division, const int *sites, int count)
{
    Division among = *division;
    const Problem *problem = among.problem =
        problem_restrict(arena, division->problem, sites, count, NULL);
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
