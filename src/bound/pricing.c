#include "bound/pricing.h"

#include "bound/cuts.h"
#include "improve/greedy.h"

enum {
    MAX_PEGGINGS = 12,
    REPRICINGS = 2, /* of the pegged zones, each given its neighbours' last cuts */
};

typedef enum Peg {
    PEG_NONE,
    PEG_FLOOR,
    PEG_CEILING,
} Peg;

typedef struct Pricer {
    const Problem *problem;
    const Goal *goal;
    Lists zone_sites;
    Peg *peg;
    double *price; /* of each pegged zone */
    double goal_price;
    double *share; /* of each site in the present cuts */
    bool *covered;
    int *marking; /* in which each atom's entry there was last set */
    int n_markings;
} Pricer;

double pricing_nominal(const Problem *problem)
{
    return ldexp(1, WEIGHT_BITS) / (double)GREATER(problem_sum(problem, NULL, problem->n_sites), 1);
}

static Demand demand_of(const Goal *goal)
{
    if (goal->objective == LEAST_WEIGHT)
        return (Demand){goal->target, (Wide)INFINITE_WEIGHT * INT32_MAX};
    return (Demand){INFINITE_VALUE, goal->max_weight};
}

/* Marks the listed sites' atoms that the cuts of other sites cover, and takes these out of the
 * cuts. */
static void mark_covered(Pricer *pricer, const int *sites, int count)
{
    const Problem *problem = pricer->problem;

    pricer->n_markings++;
    for (int i = 0; i < count; i++)
        pricer->share[sites[i]] = 0;
    for (int i = 0; i < count; i++) {
        FOR_EACH (atom, problem->atoms_of, sites[i]) {
            if (pricer->marking[atom] == pricer->n_markings)
                continue;
            pricer->marking[atom] = pricer->n_markings;
            pricer->covered[atom] = false;
            FOR_EACH (other, problem->sites_of, atom)
                pricer->covered[atom] |= pricer->share[other] > 0.5;
            host_work(problem->host, 2 + list_size(&problem->sites_of, atom));
        }
    }
}

/* Cuts the listed sites anew, to meet the demand beside the others. Returns the price. */
static double cut_anew(Pricer *pricer, const int *sites, int count, Demand demand)
{
    Arena *scratch = arena_open(pricer->problem->host);

    mark_covered(pricer, sites, count);

    Crossing cuts = cuts_cross(
        scratch, problem_restrict(scratch, pricer->problem, sites, count, pricer->covered), demand,
        NULL, NULL);
    double part = demand.value < INFINITE_VALUE
                      ? (double)(demand.value - cuts.inner_value) /
                            (double)GREATER(cuts.value - cuts.inner_value, 1)
                      : (double)(demand.weight - cuts.inner_weight) /
                            (double)GREATER(cuts.weight - cuts.inner_weight, 1);

    for (int i = 0; i < cuts.sites.count; i++)
        pricer->share[sites[cuts.sites.items[i]]] = i < cuts.n_inner ? 1 : part;
    arena_close(scratch);
    return cuts.price;
}

static Value pegged_value(const Pricer *pricer, int zone)
{
    Range range = pricer->problem->worth->zones.range[zone];

    return pricer->peg[zone] == PEG_FLOOR ? range.least : range.most;
}

static void price_pegged_zone(Pricer *pricer, int zone)
{
    Demand demand =
        demand_of(&(Goal){.objective = LEAST_WEIGHT, .target = pegged_value(pricer, zone)});

    pricer->price[zone] = cut_anew(pricer, list_items(&pricer->zone_sites, zone),
                                   list_size(&pricer->zone_sites, zone), demand);
}

/* What the pegged zones' cuts cover, with the sites on their margins counted in part. */
static Wide pegged_weight(const Pricer *pricer)
{
    const Problem *problem = pricer->problem;
    double weight = 0;

    for (int atom = 0; atom < problem->n_atoms; atom++) {
        double share = 0;

        FOR_EACH (site, problem->sites_of, atom)
            if (pricer->peg[problem_zone(problem, site)] != PEG_NONE)
                share = GREATER(share, pricer->share[site]);
        weight += share * (double)problem->weight[atom];
        host_work(problem->host, 1 + list_size(&problem->sites_of, atom));
    }
    return (Wide)weight;
}

static void price_other_zones(Pricer *pricer)
{
    const Problem *problem = pricer->problem;
    Arena *scratch = arena_open(problem->host);
    Demand demand = demand_of(pricer->goal);
    int *sites = NEW(scratch, int, problem->n_sites);
    int count = 0;

    for (int site = 0; site < problem->n_sites; site++)
        if (pricer->peg[problem_zone(problem, site)] == PEG_NONE)
            sites[count++] = site;
    for (int zone = 0; zone < pricer->zone_sites.count && demand.value < INFINITE_VALUE; zone++)
        demand.value -= pricer->peg[zone] != PEG_NONE ? pegged_value(pricer, zone) : 0;
    if (demand.value == INFINITE_VALUE)
        demand.weight -= pegged_weight(pricer);
    pricer->goal_price = cut_anew(pricer, sites, count, demand);
    arena_close(scratch);
}

/* How far the zone's cut is above its ceiling, or below its floor if that is negative. */
static double overrun(const Pricer *pricer, int zone)
{
    Range range = pricer->problem->worth->zones.range[zone];
    double value = 0;

    if (pricer->peg[zone] != PEG_NONE)
        return 0;
    FOR_EACH (site, pricer->zone_sites, zone)
        value += pricer->share[site] * (double)problem_value(pricer->problem, site);
    return fmax(value - (double)range.most, 0) + fmin(value - (double)range.least, 0);
}

/* Bitran and Hax's rule: the side that is broken by more in all stays broken at the best price. */
static bool peg_broken_zones(Pricer *pricer)
{
    double balance = 0;
    bool any = false;

    for (int zone = 1; zone < pricer->zone_sites.count; zone++)
        balance += overrun(pricer, zone);
    for (int zone = 1; zone < pricer->zone_sites.count; zone++) {
        double by = overrun(pricer, zone);

        if (by == 0 || by * balance < 0)
            continue;
        pricer->peg[zone] = by < 0 ? PEG_FLOOR : PEG_CEILING;
        price_pegged_zone(pricer, zone);
        any = true;
    }
    return any;
}

/* A price for what the weights set no limit to: high enough to matter, and low enough to add up. */
static double high_price(const Problem *problem, double others)
{
    double usual = (double)problem_total(problem) /
                   (double)GREATER(problem_sum(problem, NULL, problem->n_sites), 1);

    return fmax(2 * others, usual > 0 ? 4 * usual : pricing_nominal(problem));
}

static Prices settle_prices(Arena *arena, const Pricer *pricer)
{
    int n_zones = pricer->zone_sites.count;
    Price *zone_prices = NEW(arena, Price, n_zones);
    double highest = isinf(pricer->goal_price) ? 0 : pricer->goal_price;

    for (int zone = 0; zone < n_zones; zone++)
        if (pricer->peg[zone] != PEG_NONE && !isinf(pricer->price[zone]))
            highest = fmax(highest, pricer->price[zone]);

    double high = high_price(pricer->problem, highest);
    double goal = fmin(pricer->goal_price, high);

    for (int zone = 0; zone < n_zones; zone++) {
        double own = fmin(pricer->price[zone], high);

        zone_prices[zone] = price_of(pricer->peg[zone] == PEG_FLOOR     ? fmax(own, goal)
                                     : pricer->peg[zone] == PEG_CEILING ? fmin(own, goal)
                                                                        : goal);
    }
    return (Prices){price_of(goal), zone_prices};
}

static Prices price_zones(Arena *arena, Arena *scratch, const Problem *problem, Scoreboard *board,
                          const Record *record)
{
    int n_zones = problem->worth->zones.count;
    Pricer pricer = {.problem = problem,
                     .goal = &record->goal,
                     .zone_sites = problem_zones(scratch, problem),
                     .peg = NEW_ZEROED(scratch, Peg, n_zones),
                     .price = NEW_ZEROED(scratch, double, n_zones),
                     .share = NEW_ZEROED(scratch, double, problem->n_sites),
                     .covered = NEW(scratch, bool, problem->n_atoms),
                     .marking = NEW_ZEROED(scratch, int, problem->n_atoms)};
    IntVector chosen = {0};

    price_other_zones(&pricer);
    for (int round = 0; round < MAX_PEGGINGS && peg_broken_zones(&pricer); round++)
        price_other_zones(&pricer);
    for (int round = 0; round < REPRICINGS; round++)
        for (int zone = 1; zone < n_zones; zone++)
            if (pricer.peg[zone] != PEG_NONE)
                price_pegged_zone(&pricer, zone);
    for (int site = 0; site < problem->n_sites; site++)
        if (pricer.share[site] > 0.5)
            PUSH(scratch, chosen, site);
    greedy_finish(problem, board, record, chosen.items, chosen.count);
    return settle_prices(arena, &pricer);
}

/* Offers the smallest cut that passes less its dearest sites, and the largest that does not, filled
 * up. */
static void offer_cuts(Arena *scratch, const Problem *problem, Scoreboard *board,
                       const Record *record, const Crossing *cuts)
{
    const Problem *outer =
        problem_restrict(scratch, problem, cuts->sites.items, cuts->sites.count, NULL);
    const int *sites = ints_ascending(scratch, outer->n_sites);

    greedy_finish(outer, board, record, sites, outer->n_sites);
    if (!seeks_least_weight(record) || cuts->value > record->goal.target)
        greedy_finish(outer, board, record, sites, cuts->n_inner);
}

Prices pricing_by_cuts(Arena *arena, const Problem *problem, Scoreboard *board, Record *record,
                       Value *priced_from)
{
    Arena *scratch = arena_open(problem->host);
    Prices prices = {0};

    if (problem->worth->zones.count > 1) {
        prices = price_zones(arena, scratch, problem, board, record);
    } else {
        Crossing cuts = cuts_cross(scratch, problem, demand_of(&record->goal), board, record);

        offer_cuts(scratch, problem, board, record, &cuts);
        prices.goal = price_of(isinf(cuts.price) ? high_price(problem, 0) : cuts.price);
        *priced_from = cuts.inner_value;
    }
    arena_close(scratch);
    return prices;
}
