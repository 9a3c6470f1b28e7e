/*
 * The minimum cut at a price is the selection that gains most, and it grows with the price. The
 * best price is the one at which it passes p squares. Cuts are nested, so each cut leaves only
 * the squares between the largest cut below p and the smallest above; the next price tried is
 * their weight per square, where those two gain the same.
 */
#include "solver/price.h"

#include "solver/flow.h"
#include "solver/greedy.h"

typedef struct Bracket {
    Arena *arena; /* of `between` */
    const Problem *between;
    IntVector inner; /* squares of the largest cut below p, numbered as in the whole problem */
    int *number;     /* the same for each square of `between` */
} Bracket;

/* Keeps the side of the cut that holds the p-th square. */
static void narrow(Arena *scratch, Bracket *bracket, const IntVector *cut, int p)
{
    const Problem *between = bracket->between;
    Arena *arena = arena_open(between->host);
    const int *kept = cut->items;
    int n_kept = cut->count;
    bool *covered = NULL;

    if (bracket->inner.count + cut->count < p) {
        int *rest = NEW(arena, int, between->n_squares - cut->count);

        n_kept = 0;
        for (int square = 0, next = 0; square < between->n_squares; square++) {
            if (next < cut->count && cut->items[next] == square)
                PUSH(scratch, bracket->inner, bracket->number[cut->items[next++]]);
            else
                rest[n_kept++] = square;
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

/* Offers the smallest cut above p less its dearest squares, and the largest below filled up. */
static void offer_cuts(Arena *scratch, const Problem *problem, Ledger *ledger, Bracket *bracket,
                       int p)
{
    int n_inner = bracket->inner.count;

    for (int i = 0; i < bracket->between->n_squares; i++)
        PUSH(scratch, bracket->inner, bracket->number[i]);

    int n_outer = bracket->inner.count;
    const Problem *outer = problem_restrict(scratch, problem, bracket->inner.items, n_outer, NULL);
    const int *squares = ints_ascending(scratch, n_outer);

    greedy_finish(outer, ledger, squares, n_outer, p);
    if (n_outer > p)
        greedy_finish(outer, ledger, squares, n_inner, p);
}

Weight price_by_cuts(const Problem *problem, Ledger *ledger, int p)
{
    Arena *scratch = arena_open(problem->host);
    Bracket bracket = {.arena = arena_open(problem->host),
                       .between = problem,
                       .number = ints_ascending(scratch, problem->n_squares)};
    /* Low prices make easy flows, so the first cut above p is approached from below. */
    Weight guess =
        LESSER(ledger_limit(ledger, p) + ledger->terms.unit, MAX_PRICE / 2) / p * 5 / 4 + 1;
    Weight price = 0;

    for (;;) {
        Weight even = (Weight)(problem_total(bracket.between) / bracket.between->n_squares);
        IntVector cut = cut_at(bracket.arena, bracket.between, price = LESSER(guess, even));

        if (cut.count == 0 && price == even)
            break;
        if (bracket.inner.count + cut.count < p)
            guess = LESSER(guess + guess / 2 + 1, MAX_PRICE);
        else
            guess = MAX_PRICE;
        /* A cut of a few squares is not worth a copy of all the others. */
        if (price == even || guess == MAX_PRICE || cut.count > bracket.between->n_squares / 8)
            narrow(scratch, &bracket, &cut, p);
    }
    offer_cuts(scratch, problem, ledger, &bracket, p);
    arena_close(bracket.arena);
    arena_close(scratch);
    return price;
}
