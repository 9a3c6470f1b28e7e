/*
 * Cuts are nested, so each leaves only the sites between the largest cut that falls short and the
 * smallest that passes. The next price tried is their weight over their value, where those two gain
 * the same.
 */
#include "bound/cuts.h"

#include "bound/flow.h"
#include "improve/greedy.h"

typedef struct Crossing {
    double price;    /* infinite if not even all the sites pass */
    IntVector sites; /* of the smallest cut that passes; first those of the largest that does not */
    int n_inner;
    WholeValue inner_value, value;
    Wide inner_weight, weight;
} Crossing;

/* A cut passes it if it reaches the value, or exceeds the weight. */
typedef struct Demand {
    WholeValue value;
    Wide weight;
} Demand;

typedef struct Bracket {
    Arena *arena; /* of `between` */
    const Problem *between;
    int *number; /* of each of its sites in the whole problem */
    Demand demand;
    Crossing crossing; /* with the inner sites so far */
} Bracket;

static bool passes(const Bracket *bracket, const Problem *problem, const IntVector *cut)
{
    const Crossing *inner = &bracket->crossing;

    if (bracket->demand.value < INFINITE_VALUE)
        return inner->inner_value + problem_sum(problem, cut->items, cut->count) >=
               bracket->demand.value;
    return inner->inner_weight + problem_union(problem, cut->items, cut->count) >
           bracket->demand.weight;
}

/* Keeps the side of the cut on which the demand is passed. */
static void narrow(Arena *result, Bracket *bracket, const IntVector *cut)
{
    const Problem *between = bracket->between;
    Arena *arena = arena_open(between->host);
    const int *kept = cut->items;
    int n_kept = cut->count;
    bool *covered = NULL;

    if (!passes(bracket, between, cut)) {
        int *rest = NEW(arena, int, between->n_sites - cut->count);

        n_kept = 0;
        for (int site = 0, next = 0; site < between->n_sites; site++) {
            if (next < cut->count && cut->items[next] == site)
                PUSH(result, bracket->crossing.sites, bracket->number[cut->items[next++]]);
            else
                rest[n_kept++] = site;
        }
        kept = rest;
        covered = NEW_ZEROED(arena, bool, between->n_atoms);
        bracket->crossing.inner_weight += problem_cover(between, cut->items, cut->count, covered);
        bracket->crossing.inner_value += problem_sum(between, cut->items, cut->count);
    }
    for (int i = 0; i < n_kept; i++)
        bracket->number[i] = bracket->number[kept[i]];
    bracket->between = problem_restrict(arena, between, kept, n_kept, covered);
    arena_close(bracket->arena);
    bracket->arena = arena;
}

static IntVector cut_at(Arena *arena, const Problem *problem, double price)
{
    Arena *scratch = arena_open(problem->host);
    IntVector cut = flow_maximum(scratch, problem, (Prices){price_of(price), NULL})->cut;

    cut.items = ints_copy(arena, cut.items, cut.count);
    arena_close(scratch);
    return cut;
}

/* Rounded down, so that sites that tie at it stay out of the cut. */
static double weight_per_value(const Problem *problem)
{
    return (double)problem_total(problem) / (double)problem_sum(problem, NULL, problem->n_sites) *
           (1 - 0x1p-51);
}

/*
 * A flow is easy while few sites are in its cut, and hardest at the whole problem's weight over its
 * value. So the first cut that passes is approached from below, ever more gently near that.
 * Returns no sites if that price comes first.
 */
static IntVector first_cut(const Bracket *bracket, double guess)
{
    const Problem *problem = bracket->between;
    Arena *scratch = arena_open(problem->host);
    double hardest = weight_per_value(problem);
    double price = fmin(guess, hardest / 1.5);
    Flow *flow = flow_maximum(scratch, problem, (Prices){price_of(price), NULL});
    IntVector cut = {0};
    bool passed = passes(bracket, problem, &flow->cut);

    while (!passed && hardest - price > hardest / 32) {
        price += fmin(price / 2 + hardest / 1024, (hardest - price) / 5);
        flow_raise_price(flow, price_of(price));
        passed = passes(bracket, problem, &flow->cut);
    }
    if (passed)
        cut = (IntVector){ints_copy(bracket->arena, flow->cut.items, flow->cut.count),
                          flow->cut.count, 0};
    arena_close(scratch);
    return cut;
}

static Crossing cross(Arena *arena, const Problem *problem, const Goal *goal, double guess)
{
    Demand demand = goal->objective == LEAST_WEIGHT
                        ? (Demand){goal->target, (Wide)INFINITE_WEIGHT * INT32_MAX}
                        : (Demand){INFINITE_VALUE, goal->max_weight};
    int n = problem->n_sites;
    Crossing all = {.price = INFINITY,
                    .sites = {ints_ascending(arena, n), n, n},
                    .n_inner = n,
                    .inner_value = problem_sum(problem, NULL, n),
                    .inner_weight = problem_total(problem)};

    all.value = all.inner_value;
    all.weight = all.inner_weight;
    if (demand.value <= 0 || demand.weight < 0)
        return (Crossing){.sites = {all.sites.items, 0, n}};
    if (all.value < demand.value && all.weight <= demand.weight)
        return all;

    Bracket bracket = {.arena = arena_open(problem->host),
                       .between = problem,
                       .number = all.sites.items,
                       .demand = demand};
    Crossing *crossing = &bracket.crossing;
    IntVector cut = first_cut(&bracket, guess);

    do {
        if (cut.count > 0)
            narrow(arena, &bracket, &cut);
        crossing->price = weight_per_value(bracket.between);
        cut = cut_at(bracket.arena, bracket.between, crossing->price);
    } while (cut.count > 0 && cut.count < bracket.between->n_sites);
    crossing->n_inner = crossing->sites.count;
    for (int i = 0; i < bracket.between->n_sites; i++)
        PUSH(arena, crossing->sites, bracket.number[i]);
    crossing->value =
        crossing->inner_value + problem_sum(bracket.between, NULL, bracket.between->n_sites);
    crossing->weight = crossing->inner_weight + problem_total(bracket.between);
    arena_close(bracket.arena);
    return *crossing;
}

WholeValue cuts_find_price(const Problem *problem, Scoreboard *board, const Record *record,
                           Price *price)
{
    ASSERT(cuts_can_price(problem));

    Arena *scratch = arena_open(problem->host);
    Crossing cuts = cross(scratch, problem, &record->goal, price->real);
    const Problem *outer =
        problem_restrict(scratch, problem, cuts.sites.items, cuts.sites.count, NULL);
    const int *sites = ints_ascending(scratch, outer->n_sites);

    greedy_finish(outer, board, record, sites, outer->n_sites);
    if (!seeks_least_weight(record) || cuts.value > record->goal.target)
        greedy_finish(outer, board, record, sites, cuts.n_inner);
    *price = price_of(!isinf(cuts.price)     ? cuts.price
                      : problem->n_atoms > 0 ? 4 * weight_per_value(problem)
                                             : nominal_price(problem));
    arena_close(scratch);
    return cuts.inner_value;
}
