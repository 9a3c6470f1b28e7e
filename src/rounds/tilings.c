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
static void solve_among(const Division *division, const bool *marked, int width)
{
    const Problem *problem = division->problem;
    Arena *arena = arena_open(problem->host);
    IntVector sites = {0};

    for (int site = 0; site < problem->n_sites; site++)
        if (marked[problem->origin[site]])
            PUSH(arena, sites, site);

    Division among = division_among(arena, division, sites.items, sites.count);
    Weight budget = LESSER(division_gap(&among), MAX_PRICE);

    if (budget >= 0)
        round_explore(&among, budget, budget, (Tiling){0}, width, NULL);
    division_close(&among);
    arena_close(arena);
}

/* Marks the best selection, and the sites that would add least to it. */
static void mark_neighbourhood(const Division *division, bool *marked)
{
    const Problem *problem = division->problem;
    const Record *record = division->record;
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
static void refine(const Division *division, int width)
{
    for (Weight before = INFINITE_WEIGHT;
         division_gap(division) < before && !division_settled(division);) {
        Arena *arena = arena_open(division->board->host);
        bool *marked = NEW_ZEROED(arena, bool, division->problem->instance->n_sites);

        before = division_gap(division);
        mark_neighbourhood(division, marked);
        solve_among(division, marked, width);
        arena_close(arena);
    }
}

static void try_tilings(Division *division, int width, int turn, bool *promising)
{
    Weight gap = LESSER(division_gap(division), MAX_PRICE);
    Weight searched = saturated(division->searched - division_floor(division));
    Weight budget = LESSER(FIXING_REACH * GREATER(searched, division_usual_credit(division)), gap);
    Weight block_budget = LESSER(gap + gap / 2, BLOCK_REACH * budget);
    int n_spans = sizeof SPANS / sizeof *SPANS;

    for (int i = 0; i < n_spans && gap >= 0 && !division_settled(division); i++) {
        if (division->board->wording)
            host_report(division->board->host, "shifted round %d of %d, width %d", i + 1, n_spans,
                        width);
        round_explore(division, budget, block_budget,
                      (Tiling){0, SPANS[i], turn + i % 2 * SPANS[i] / 2}, width, promising);
    }
}

void tilings_explore(Division *division, int width, int turn, bool *promising)
{
    const Record *record = division->record;

    try_tilings(division, width / CUT_NARROWING + 1, turn, promising);
    for (int i = 0; i < record->count; i++)
        promising[record->sites[i]] = true;
    /* Each tiling spoils the answer along its own cuts; together they hold the good parts. */
    if (!division_settled(division))
        solve_among(division, promising, width / UNCUT_NARROWING + 1);
    refine(division, width / UNCUT_NARROWING + 1);
}
