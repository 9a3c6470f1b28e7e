/*
 * Each pass adds the cliques that the fractional selection violates, moves it and the amounts
 * towards the linear optimum, proves a bound by flow, rounds the selection to an answer, and drops
 * the sites that the gap between the two no longer allows.
 */
#include "bound/relaxation.h"

#include <math.h>

#include "base/sort.h"
#include "bound/pricing.h"
#include "bound/fixing.h"
#include "improve/greedy.h"
#include "bound/primal_dual.h"

enum {
    MAX_PASSES = 200,
    PATIENCE = 5, /* passes that barely raise the bound, before the DAG takes over */
    FIRST_STEPS = 40,
    MORE_STEPS = 10, /* in each later pass */
    MAX_STEPS = 400,
    FLOW_PASSES = 16,
};

/* The margin, as a part of its credit, up to which a site may gain a share in the next pass. */
static const double NEARLY_WORTH_IT = 0.3;

struct Relaxation {
    Scoreboard *board;
    Record *record;
    Arena *problem_arena, *pools_arena;
    Problem problem;
    Iterate iterate;
    Price *zone_prices;
    Wide best_floor; /* with: */
    Price best_price;
    int n_idle; /* passes in a row */
    bool is_slowing;
    int n_passes, n_sites_given;
};

static Weight whole(double amount)
{
    return amount > 0 ? (Weight)fmin(amount, (double)MAX_PRICE) : 0;
}

static Prices prices_of(const Relaxation *relaxation)
{
    const Iterate *iterate = &relaxation->iterate;
    const Worth *worth = relaxation->problem.worth;

    for (int zone = 0; zone < worth->zones.count; zone++)
        relaxation->zone_prices[zone] =
            price_of((iterate->price + iterate->premium[zone]) / (double)worth->usual);
    return (Prices){relaxation->zone_prices[0], relaxation->zone_prices};
}

/* For the most value, it is what the bound allows, approached with care from the best answer. */
static Value aim_of(const Relaxation *relaxation)
{
    const Record *record = relaxation->record;
    Value least = scoreboard_wanted(relaxation->board, record).least_value;

    if (record->goal.objective != MOST_VALUE)
        return least;
    return least + LESSER((record->most - least) / 4 * 3, least / 4);
}

/* Each site's charge from the pools, less its credit, as a part of that. */
static double *find_margins(Arena *arena, const Relaxation *relaxation)
{
    const Problem *problem = &relaxation->problem;
    const Iterate *iterate = &relaxation->iterate;
    double *margin = NEW(arena, double, problem->n_sites);

    for (int site = 0; site < problem->n_sites; site++) {
        double price = fmax(iterate->price + iterate->premium[problem_zone(problem, site)],
                            iterate->price / 64);
        double charge = problem->pools ? 0 : (double)problem->own[site];

        if (problem->pools) {
            FOR_EACH (pool, problem->pools->of_site, site)
                charge += (double)problem->pools->amount[pool];
            host_work(problem->host, 1 + list_size(&problem->pools->of_site, site));
        }
        margin[site] =
            charge / price * (double)problem->worth->usual / (double)problem_value(problem, site) -
            1;
    }
    return margin;
}

/* The sites by share, descending, and then by margin. */
static int *by_promise(Arena *arena, const Relaxation *relaxation, const double *margin)
{
    int n = relaxation->problem.n_sites;
    Keyed *entries = NEW(arena, Keyed, n);
    int *order = NEW(arena, int, n);

    for (int site = 0; site < n; site++) {
        double share = relaxation->iterate.share[site];
        double key = share > 0 ? -share : margin[site] + 2;

        entries[site] = (Keyed){key_of_double(key) >> 32, site};
    }
    sort_into(arena->host, entries, n, order);
    return order;
}

/* Rounds the amounts down, so that no atom gives more than its weight. */
static Pools *adopt_pools(Arena *arena, const Problem *problem, PoolDraft *draft)
{
    Pools *pools = NEW(arena, Pools, 1);
    Weight left = 0;

    pools->members = lists_built(arena, &draft->members);
    pools->of_site = lists_transpose(arena, &pools->members, problem->n_sites, NULL);
    pools->atom = draft->atom.items;
    pools->amount = NEW(arena, Weight, pools->members.count);
    for (int pool = 0; pool < pools->members.count; pool++) {
        int atom = pools->atom[pool];

        if (atom == NO_ATOM)
            left = MAX_PRICE;
        else if (pool == 0 || atom != pools->atom[pool - 1])
            left = problem->weight[atom];
        pools->amount[pool] = LESSER(whole(draft->amount.items[pool]), left);
        left -= pools->amount[pool];
    }
    return pools;
}

/* Steps shrink with the number of sites that move, so only the promising ones do. */
static IntVector choose_active(Arena *arena, const Relaxation *relaxation, const double *margin,
                               int *order)
{
    const Problem *problem = &relaxation->problem;
    const Zones *zones = &problem->worth->zones;
    Value *spare = NEW_ZEROED(arena, Value, zones->count); /* of active sites without a share */
    Value all_spare = 0;
    Value aim = aim_of(relaxation);
    int64_t most = 8 * (aim / problem->worth->usual) + 500;
    int count = 0;

    for (int i = 0; i < problem->n_sites; i++) {
        int site = order[i];
        int zone = problem_zone(problem, site);
        bool has_share = relaxation->iterate.share[site] > 0;

        most += has_share ? 4 : 0;
        if (!has_share && spare[zone] >= 2 * zones->range[zone].least && all_spare >= 2 * aim &&
            (margin[site] >= NEARLY_WORTH_IT || count >= most))
            continue;
        order[count++] = site;
        if (!has_share && spare[zone] <= 2 * zones->range[zone].most)
            all_spare += problem_value(problem, site);
        spare[zone] += has_share ? 0 : problem_value(problem, site);
    }
    return (IntVector){order, sort_distinct(problem->host, order, count), problem->n_sites};
}

static void tune_pools(Arena *scratch, Relaxation *relaxation, int n_steps)
{
    Problem *problem = &relaxation->problem;
    Arena *arena = arena_open(problem->host);
    const double *margin = find_margins(scratch, relaxation);
    int *order = by_promise(scratch, relaxation, margin);
    Iterate *iterate = &relaxation->iterate;
    double before = iterate->price;
    PoolDraft draft = cliques_revise(arena, problem, iterate->share, order);
    IntVector active = choose_active(scratch, relaxation, margin, order);

    primal_dual_steps(problem, aim_of(relaxation), &active, n_steps, &draft, iterate);
    /* The price scales every step, so it must not collapse. */
    iterate->price = fmin(fmax(iterate->price, fmax(before / 4, 1)), (double)MAX_PRICE);
    for (int zone = 1; zone < problem->worth->zones.count; zone++)
        iterate->premium[zone] = fmin(iterate->premium[zone], (double)MAX_PRICE);
    problem->pools = adopt_pools(arena, problem, &draft);
    arena_close(relaxation->pools_arena);
    relaxation->pools_arena = arena;
}

static void drop_hopeless(Arena *scratch, Relaxation *relaxation, Flow *flow, Wide budget)
{
    Problem *problem = &relaxation->problem;
    int n = problem->n_sites;

    if (budget >= MAX_PRICE)
        return;

    IntVector open = sites_fated(scratch, fix_out(scratch, flow, (Weight)budget), n, FATE_OPEN);

    if (open.count > n - n / 8)
        return;

    Arena *arena = arena_open(problem->host);

    for (int i = 0; i < open.count; i++)
        relaxation->iterate.share[i] = relaxation->iterate.share[open.items[i]];
    *problem = *problem_restrict(arena, problem, open.items, open.count, NULL);
    arena_close(relaxation->problem_arena);
    relaxation->problem_arena = arena;
}

bool relaxation_pass(Relaxation *relaxation)
{
    Scoreboard *board = relaxation->board;
    Record *record = relaxation->record;
    const Problem *problem = &relaxation->problem;
    Arena *scratch = arena_open(board->host);

    bool is_whole = problem->n_sites == relaxation->n_sites_given;

    relaxation->n_passes++;
    tune_pools(scratch, relaxation,
               LESSER(FIRST_STEPS + MORE_STEPS * relaxation->n_passes, MAX_STEPS));

    Prices prices = prices_of(relaxation);
    Flow *flow = flow_quick(scratch, problem, prices, FLOW_PASSES);
    Wide floor = flow->floor + prices_premium(&prices, &problem->worth->zones);

    /* Smaller targets may need the sites that were dropped for this one. */
    scoreboard_prove_line(board, record, is_whole ? 0 : record->goal.target, floor, prices.goal);
    greedy_round(problem, board, record,
                 by_promise(scratch, relaxation, find_margins(scratch, relaxation)));

    Wide gap = scoreboard_gap(board, record, floor, prices.goal);
    Wide rise = scoreboard_gap(board, record, relaxation->best_floor, relaxation->best_price) - gap;

    if (gap >= 0 && rise > 0)
        drop_hopeless(scratch, relaxation, flow, gap);
    if (problem_sum(problem, NULL, problem->n_sites) < scoreboard_wanted(board, record).least_value)
        scoreboard_prove_settled(board, record);
    relaxation->is_slowing = rise > 0 && rise < gap / 8;
    if (rise > 0) {
        relaxation->best_floor = floor;
        relaxation->best_price = prices.goal;
    }
    relaxation->n_idle = rise > gap / 50 ? 0 : relaxation->n_idle + 1;
    arena_close(scratch);
    /* The bound does not rise steadily, and the DAG should not be left a bad pass's pools. */
    return !scoreboard_settled(board, record) && relaxation->n_passes < MAX_PASSES &&
           (relaxation->n_idle < PATIENCE || rise < -gap / 20);
}

static double first_price(const Problem *problem, const Scoreboard *board, const Record *record)
{
    Wanted wanted = scoreboard_wanted(board, record);
    Value value = GREATER(GREATER(wanted.least_value, record->value), 1);
    double price = problem->n_atoms > 0
                       ? (double)(wanted.most_weight + board->scale.unit) / (double)value
                       : pricing_nominal(problem);

    return price * (double)problem->worth->usual;
}

Relaxation *relaxation_open(Arena *arena, const Problem *problem, Scoreboard *board, Record *record)
{
    int n_zones = problem->worth->zones.count;
    Relaxation *relaxation = NEW(arena, Relaxation, 1);

    *relaxation = (Relaxation){.board = board,
                               .record = record,
                               .problem_arena = arena_open(problem->host),
                               .pools_arena = arena_open(problem->host),
                               .problem = *problem,
                               .iterate = {NEW_ZEROED(arena, double, problem->n_sites),
                                           first_price(problem, board, record),
                                           NEW_ZEROED(arena, double, n_zones)},
                               .zone_prices = NEW(arena, Price, n_zones),
                               .best_floor = -(Wide)INFINITE_WEIGHT,
                               .n_sites_given = problem->n_sites};
    return relaxation;
}

bool relaxation_is_slowing(const Relaxation *relaxation)
{
    return relaxation->is_slowing;
}

void relaxation_close(Relaxation *relaxation)
{
    arena_close(relaxation->problem_arena);
    arena_close(relaxation->pools_arena);
}

const Problem *relaxation_problem(Arena *arena, const Relaxation *relaxation, Prices *prices)
{
    const Problem *problem = &relaxation->problem;
    int n_zones = problem->worth->zones.count;

    *prices = prices_of(relaxation);
    prices->zone = memcpy(NEW(arena, Price, n_zones), prices->zone, n_zones * sizeof(Price));
    return problem_restrict(arena, problem, ints_ascending(arena, problem->n_sites),
                            problem->n_sites, NULL);
}
