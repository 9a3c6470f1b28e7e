#include "search/priced.h"

#include "bound/pricing.h"

const Problem *priced_kept(const Priced *priced)
{
    const Region *region = priced->regions[0];

    return priced->n_regions == 1 && !region->parts && region->kept_budget >= 0
               ? region->kept.items->problem
               : priced->problem;
}

Wide priced_floor(const Priced *priced)
{
    Wide floor = priced->split ? priced->split->paid : 0;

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

/* Drops the sites that the flow over all zones rules out, while they still share their atoms. */
static void drop_hopeless(Arena *arena, Priced *priced)
{
    const Problem *problem = priced->problem;
    Arena *scratch = arena_open(problem->host);
    Flow *flow = flow_maximum(scratch, problem, priced->prices);
    Wide floor = flow->floor + prices_premium(&priced->prices, &problem->worth->zones);
    Weight gap = scoreboard_gap(priced->board, priced->record, floor, priced->prices.goal);

    scoreboard_prove_line(priced->board, priced->record, 0, floor, priced->prices.goal);
    if (gap >= 0 && gap <= MAX_PRICE) {
        IntVector open =
            sites_fated(scratch, fix_out(scratch, flow, gap), problem->n_sites, FATE_OPEN);

        priced->problem = problem_restrict(arena, problem, open.items, open.count, NULL);
    }
    arena_close(scratch);
}

void priced_open_regions(Arena *arena, Priced *priced)
{
    open_regions(arena, priced);
    if (priced->n_regions == 1) {
        region_set(priced->regions[0], priced->problem, priced->prices, NULL);
    } else {
        Arena *scratch = arena_open(arena->host);

        drop_hopeless(arena, priced);
        priced->split = split_create(arena, flow_maximum(scratch, priced->problem, priced->prices),
                                     priced->record->sites, priced->record->count);
        arena_close(scratch);
        split_refresh(priced->split, priced->regions, priced->prices);
    }
    priced->searched = priced_floor(priced) - 1;
    scoreboard_prove_line(priced->board, priced->record, priced->least, priced_floor(priced),
                          priced->prices.goal);
}

/* Lowers prices whose gap is more than any budget can hold. With none, it is at most the weight
 * wanted. */
static void open_within_reach(Arena *arena, Priced *priced)
{
    const int lowering = 16;
    const Pools *pools = priced->problem->pools;
    const Problem *problem = priced->problem;
    int n_zones = problem->worth->zones.count;

    for (priced_open_regions(arena, priced);
         priced_gap(priced) > MAX_PRICE / 2 && !priced_settled(priced);
         priced_open_regions(arena, priced)) {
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

Priced priced_by_cuts(Arena *arena, const Problem *problem, Scoreboard *board, Record *record)
{
    Priced priced = {
        .board = board, .record = record, .problem = problem, .priced_from = record->goal.target};

    priced.prices = pricing_by_cuts(arena, problem, board, record, &priced.priced_from);
    if (!priced_settled(&priced))
        open_within_reach(arena, &priced);
    return priced;
}

Priced priced_by_relaxation(Arena *arena, const Relaxation *relaxation, int n_sites,
                            Scoreboard *board, Record *record)
{
    Priced priced = {.board = board, .record = record, .priced_from = record->goal.target};

    if (priced_settled(&priced))
        return priced;
    priced.problem = relaxation_problem(arena, relaxation, &priced.prices);
    priced.least = priced.problem->n_sites < n_sites ? record->goal.target : 0;
    open_within_reach(arena, &priced);
    return priced;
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
