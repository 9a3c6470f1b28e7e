#include "rounds/tilings.h"

#include "base/sort.h"
#include "improve/selection.h"
#include "rounds/round.h"

enum {
    FIXING_REACH = 2, /* the budget for fixing, over that of the last exact round */
    BLOCK_REACH = 5,  /* the budget in blocks, over that for fixing: pruning bounds their cost */
    CUT_NARROWING =
        8, /* of the width, so that a turn's rounds cost about as much as an exact one */
    UNCUT_NARROWING = 4,
};

/* In sides; 0 leaves components whole. */
static const int SPANS[] = {4, 6, 6, 8, 8, 12, 12, 0};

/* Solves the marked sites alone, uncut. */
static void solve_among(const Priced *priced, const bool *marked, int width)
{
    const Problem *problem = priced->problem;
    Arena *arena = arena_open(problem->host);
    IntVector sites = {0};

    for (int site = 0; site < problem->n_sites; site++)
        if (marked[problem->origin[site]])
            PUSH(arena, sites, site);

    Priced among = priced_among(arena, priced, sites.items, sites.count);
    Weight budget = LESSER(priced_gap(&among), MAX_PRICE);

    if (budget >= 0)
        round_explore(&among, budget, budget, (Tiling){0}, width, NULL);
    priced_close(&among);
    arena_close(arena);
}

/* Marks the best selection, and the sites that would add least to it. */
static void mark_neighbourhood(const Priced *priced, bool *marked)
{
    const Problem *problem = priced->problem;
    const Record *record = priced->record;
    Arena *arena = arena_open(problem->host);
    IntVector best = problem_sites_from(arena, problem, record->sites, record->count);
    Selection *selection = selection_create(arena, problem);
    Keyed *entries = NEW(arena, Keyed, problem->n_sites);

    selection_adopt(selection, best.items, best.count, INFINITE_VALUE);
    for (int site = 0; site < problem->n_sites; site++) {
        bool chosen = selection->place[site] >= 0;

        entries[site] = (Keyed){
            chosen ? 0 : selection->marginal[site] / problem_value(problem, site) + 1, site};
    }
    sort_keyed(problem->host, entries, problem->n_sites);
    for (int i = 0; i < problem->n_sites && i < 2 * (int64_t)record->count; i++)
        marked[problem->origin[entries[i].item]] = true;
    arena_close(arena);
}

/* Solves the neighbourhood of the best selection, for as long as that moves it. */
static void refine(const Priced *priced, int width)
{
    for (Weight before = INFINITE_WEIGHT; priced_gap(priced) < before && !priced_settled(priced);) {
        Arena *arena = arena_open(priced->board->host);
        bool *marked = NEW_ZEROED(arena, bool, priced->problem->instance->n_sites);

        before = priced_gap(priced);
        mark_neighbourhood(priced, marked);
        solve_among(priced, marked, width);
        arena_close(arena);
    }
}

static void try_tilings(Priced *priced, int width, int turn, bool *promising)
{
    Weight gap = LESSER(priced_gap(priced), MAX_PRICE);
    Weight searched = saturated(priced->searched - priced_floor(priced));
    Weight budget = LESSER(FIXING_REACH * GREATER(searched, priced_usual_credit(priced)), gap);
    Weight block_budget = LESSER(gap + gap / 2, BLOCK_REACH * budget);
    int n_spans = sizeof SPANS / sizeof *SPANS;

    for (int i = 0; i < n_spans && gap >= 0 && !priced_settled(priced); i++) {
        if (priced->board->wording)
            host_report(priced->board->host, "shifted round %d of %d, width %d", i + 1, n_spans,
                        width);
        round_explore(priced, budget, block_budget,
                      (Tiling){0, SPANS[i], turn + i % 2 * SPANS[i] / 2}, width, promising);
    }
}

void tilings_explore(Priced *priced, int width, int turn, bool *promising)
{
    const Record *record = priced->record;

    try_tilings(priced, width / CUT_NARROWING + 1, turn, promising);
    for (int i = 0; i < record->count; i++)
        promising[record->sites[i]] = true;
    /* Each tiling spoils the answer along its own cuts; together they hold the good parts. */
    if (!priced_settled(priced))
        solve_among(priced, promising, width / UNCUT_NARROWING + 1);
    refine(priced, width / UNCUT_NARROWING + 1);
}
