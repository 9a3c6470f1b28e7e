/*
 * The minimum cut at a price is the selection that gains most, and it grows with the price. The
 * best price is the one at which it passes p sites. Cuts are nested, so each cut leaves only
 * the sites between the largest cut below p and the smallest above; the next price tried is
 * their weight per site, where those two gain the same.
 */
#include "bound/price.h"

#include "bound/flow.h"
#include "improve/greedy.h"

typedef struct Bracket {
    Arena *arena; /* of `between` */
    const Problem *between;
    IntVector inner; /* sites of the largest cut below p, numbered as in the whole problem */
    int *number;     /* the same for each site of `between` */
} Bracket;

/* Keeps the side of the cut that holds the p-th site. */
static void narrow(Arena *scratch, Bracket *bracket, const IntVector *cut, int p)
{
    const Problem *between = bracket->between;
    Arena *arena = arena_open(between->host);
    const int *kept = cut->items;
    int n_kept = cut->count;
    bool *covered = NULL;

    if (bracket->inner.count + cut->count < p) {
        int *rest = NEW(arena, int, between->n_sites - cut->count);

        n_kept = 0;
        for (int site = 0, next = 0; site < between->n_sites; site++) {
            if (next < cut->count && cut->items[next] == site)
                PUSH(scratch, bracket->inner, bracket->number[cut->items[next++]]);
            else
                rest[n_kept++] = site;
        }
        kept = rest;
        covered = NEW_ZEROED(arena, bool, between->n_atoms);
        problem_cover(between, cut->items, cut->count, covered);
    }
    for (int i = 0; i < n_kept; i++)
        bracket->number[i] = bracket->number[kept[i]];
    bracket->between = problem_restrict(arena, between, kept, n_kept, covered);
    arena_close(bracket->arena);
    bracket->arena = arena;
}

static IntVector cut_at(Arena *arena, const Problem *problem, Weight price)
{
    Arena *scratch = arena_open(problem->host);
    IntVector cut = flow_maximum(scratch, problem, price)->cut;

    cut.items = ints_copy(arena, cut.items, cut.count);
    arena_close(scratch);
    return cut;
}

/* Offers the smallest cut above p less its dearest sites, and the largest below filled up. */
static void offer_cuts(Arena *scratch, const Problem *problem, Scoreboard *board, Bracket *bracket,
                       int p)
{
    int n_inner = bracket->inner.count;

    for (int i = 0; i < bracket->between->n_sites; i++)
        PUSH(scratch, bracket->inner, bracket->number[i]);

    int n_outer = bracket->inner.count;
    const Problem *outer = problem_restrict(scratch, problem, bracket->inner.items, n_outer, NULL);
    const int *sites = ints_ascending(scratch, n_outer);

    greedy_finish(outer, board, sites, n_outer, p);
    if (n_outer > p)
        greedy_finish(outer, board, sites, n_inner, p);
}

static Weight weight_per_site(const Problem *problem)
{
    return (Weight)(problem_total(problem) / problem->n_sites);
}

/*
 * A flow is easy while few sites are in its cut, and hardest at the whole problem's weight per
 * site. So the first cut of p sites is approached from below, ever more gently near that.
 * Returns no sites if that price comes first.
 */
static IntVector first_cut(Arena *arena, const Problem *problem, Scoreboard *board, int p)
{
    Arena *scratch = arena_open(problem->host);
    Weight hardest = weight_per_site(problem);
    Flow *flow =
        flow_maximum(scratch, problem, LESSER(scoreboard_limit(board, p) / p, hardest / 3 * 2));
    IntVector cut = {0};

    while (flow->cut.count < p && hardest - flow->price > hardest / 32) {
        Weight step = LESSER(flow->price / 2 + hardest / 1024, (hardest - flow->price) / 5);

        /* Should the limit come before the best price, the answer still has a bound. */
        scoreboard_prove_line(board, 0, p, flow->floor, flow->price);
        flow_raise_price(flow, flow->price + step + 1);
    }
    if (flow->cut.count >= p)
        cut = (IntVector){ints_copy(arena, flow->cut.items, flow->cut.count), flow->cut.count, 0};
    arena_close(scratch);
    return cut;
}

Weight price_by_cuts(const Problem *problem, Scoreboard *board, int p, int *priced_from)
{
    Arena *scratch = arena_open(problem->host);
    Bracket bracket = {.arena = arena_open(problem->host),
                       .between = problem,
                       .number = ints_ascending(scratch, problem->n_sites)};
    IntVector cut = first_cut(bracket.arena, problem, board, p);
    Weight price = 0;

    do {
        if (cut.count > 0)
            narrow(scratch, &bracket, &cut, p);
        price = weight_per_site(bracket.between);
        cut = cut_at(bracket.arena, bracket.between, price);
    } while (cut.count > 0);
    *priced_from = bracket.inner.count;
    offer_cuts(scratch, problem, board, &bracket, p);
    arena_close(bracket.arena);
    arena_close(scratch);
    return price;
}
