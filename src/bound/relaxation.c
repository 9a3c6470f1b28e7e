/*
 * Each pass adds the cliques that the fractional selection violates, moves it and the amounts
 * towards the linear optimum, proves a bound by flow, rounds the selection to an answer, and drops
 * the sites that the gap between the two no longer allows.
 */
#include "bound/relaxation.h"

#include <math.h>

#include "base/sort.h"
#include "improve/anneal.h"
#include "bound/fixing.h"
#include "improve/greedy.h"
#include "bound/primal_dual.h"

enum {
    MAX_PASSES = 200,
    PATIENCE = 5, /* passes that barely raise the bound, before the DAG takes over */
    FIRST_STEPS = 40,
    MORE_STEPS = 10, /* in each later pass */
    MAX_STEPS = 400,
};

/* The margin, as a part of the price, up to which a site may gain a share in the next pass. */
static const double NEARLY_WORTH_IT = 0.3;

typedef struct Relaxation {
    Scoreboard *board;
    int p;
    Arena *problem_arena, *pools_arena;
    Problem problem;
    double *share; /* of each site in the fractional selection */
    double price;
    Wide best_bound;
    int n_idle; /* passes in a row */
} Relaxation;

static Weight whole(double amount)
{
    return amount > 0 ? (Weight)fmin(amount, (double)MAX_PRICE) : 0;
}

/* Each site's charge from the pools, less the price. */
static double *find_margins(Arena *arena, const Relaxation *relaxation)
{
    const Problem *problem = &relaxation->problem;
    double *margin = NEW(arena, double, problem->n_sites);

    for (int site = 0; site < problem->n_sites; site++) {
        margin[site] = -relaxation->price;
        if (!problem->pools) {
            margin[site] += (double)problem->own[site];
            continue;
        }
        FOR_EACH (pool, problem->pools->of_site, site)
            margin[site] += (double)problem->pools->amount[pool];
        host_work(problem->host, 1 + list_size(&problem->pools->of_site, site));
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
        double share = relaxation->share[site];
        double key = share > 0 ? -share : margin[site] / relaxation->price + 2;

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
static IntVector choose_active(const Relaxation *relaxation, const double *margin, int *order)
{
    int n = relaxation->problem.n_sites;
    int count = 0;

    while (count < n && relaxation->share[order[count]] > 0)
        count++;

    int64_t least = count + 2 * (int64_t)relaxation->p;
    int64_t most = 4 * least + 500;

    while (count < n && count < most &&
           (count < least || margin[order[count]] < NEARLY_WORTH_IT * relaxation->price))
        count++;
    return (IntVector){order, sort_distinct(relaxation->problem.host, order, count), n};
}

static void tune_pools(Arena *scratch, Relaxation *relaxation, int n_steps)
{
    Problem *problem = &relaxation->problem;
    Arena *arena = arena_open(problem->host);
    const double *margin = find_margins(scratch, relaxation);
    int *order = by_promise(scratch, relaxation, margin);
    double before = relaxation->price;
    PoolDraft draft = cliques_revise(arena, problem, relaxation->share, order);
    IntVector active = choose_active(relaxation, margin, order);

    primal_dual_steps(problem, relaxation->p, &active, n_steps, &draft, relaxation->share,
                      &relaxation->price);
    /* The price scales every step, so it must not collapse. */
    relaxation->price = fmin(fmax(relaxation->price, fmax(before / 4, 1)), (double)MAX_PRICE);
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
        relaxation->share[i] = relaxation->share[open.items[i]];
    *problem = *problem_restrict(arena, problem, open.items, open.count, NULL);
    arena_close(relaxation->problem_arena);
    relaxation->problem_arena = arena;
}

/* Returns whether another pass looks worth its cost. */
static bool take_pass(Relaxation *relaxation, int n_steps, bool is_whole)
{
    Scoreboard *board = relaxation->board;
    const Problem *problem = &relaxation->problem;
    Arena *scratch = arena_open(board->host);
    int p = relaxation->p;

    tune_pools(scratch, relaxation, n_steps);

    Flow *flow = flow_maximum(scratch, problem, whole(relaxation->price));
    Wide bound = flow->floor + (Wide)flow->price * p;
    Wide rise = bound - relaxation->best_bound;

    /* Smaller counts may need the sites that were dropped for p. */
    scoreboard_prove_line(board, is_whole ? 0 : p, p, flow->floor, flow->price);
    greedy_round(problem, board, by_promise(scratch, relaxation, find_margins(scratch, relaxation)),
                 p);

    Wide gap = scoreboard_limit(board, p) - bound;

    if (gap >= 0 && rise > 0)
        drop_hopeless(scratch, relaxation, flow, gap);
    if (problem->n_sites < p)
        scoreboard_prove(board, p, scoreboard_limit(board, p) + 1);
    relaxation->best_bound = GREATER(relaxation->best_bound, bound);
    relaxation->n_idle = rise > gap / 50 ? 0 : relaxation->n_idle + 1;
    arena_close(scratch);
    /* The bound does not rise steadily, and the DAG should not be left a bad pass's pools. */
    return !scoreboard_settled(board, p) && (relaxation->n_idle < PATIENCE || rise < -gap / 20);
}

const Problem *relax_spacing(Arena *arena, const Problem *problem, Scoreboard *board, int p,
                             Weight *price)
{
    Relaxation relaxation = {.board = board,
                             .p = p,
                             .problem_arena = arena_open(problem->host),
                             .pools_arena = arena_open(problem->host),
                             .problem = *problem,
                             .share = NEW_ZEROED(arena, double, problem->n_sites),
                             .price = (double)(scoreboard_limit(board, p) + board->scale.unit) / p,
                             .best_bound = -(Wide)INFINITE_WEIGHT * INT32_MAX};
    const int *n_sites = &relaxation.problem.n_sites;

    int64_t last_annealed = problem->host->work;

    for (int pass = 1; pass <= MAX_PASSES; pass++) {
        const Record *record = scoreboard_record(board, p);

        if (!take_pass(&relaxation, LESSER(FIRST_STEPS + MORE_STEPS * pass, MAX_STEPS),
                       *n_sites == problem->n_sites))
            break;
        /* A wide gap after 4, 8, 16, ... passes means that rounding is failing. */
        if (pass >= 4 && (pass & (pass - 1)) == 0 && record->upper > record->lower / 8 * 9) {
            anneal(problem, board, p, (problem->host->work - last_annealed) / 2);
            last_annealed = problem->host->work;
        }
    }
    problem = problem_restrict(arena, &relaxation.problem, ints_ascending(arena, *n_sites),
                               *n_sites, NULL);
    *price = whole(relaxation.price);
    arena_close(relaxation.problem_arena);
    arena_close(relaxation.pools_arena);
    return problem;
}
