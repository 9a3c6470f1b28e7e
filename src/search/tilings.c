#include "search/tilings.h"

#include "base/sort.h"
#include "improve/selection.h"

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
    problem = problem_restrict(arena, problem, sites.items, sites.count, NULL);

    Round round = round_prepare(arena, problem, priced->p, priced->price,
                                priced->floor + priced_open_budget(priced));

    round_explore(&round, priced->board, (Tiling){0}, width, NULL);
    arena_close(arena);
}

/* Marks the best selection, and the sites that would add least to it. */
static void mark_neighbourhood(const Priced *priced, bool *marked)
{
    const Problem *problem = priced->problem;
    const Record *record = scoreboard_record(priced->board, priced->p);
    Arena *arena = arena_open(problem->host);
    IntVector best = problem_sites_from(arena, problem, record->sites, priced->p);
    Selection *selection = selection_create(arena, problem);
    Keyed *entries = NEW(arena, Keyed, problem->n_sites);

    selection_adopt(selection, best.items, best.count, priced->p);
    for (int site = 0; site < problem->n_sites; site++) {
        bool chosen = selection->place[site] >= 0;

        entries[site] = (Keyed){chosen ? 0 : selection->marginal[site] + 1, site};
    }
    sort_keyed(problem->host, entries, problem->n_sites);
    for (int i = 0; i < problem->n_sites && i < 2 * (int64_t)priced->p; i++)
        marked[problem->origin[entries[i].item]] = true;
    arena_close(arena);
}

/* Solves the neighbourhood of the best selection, for as long as that moves it. */
static void refine(const Priced *priced, int width)
{
    const Record *record = scoreboard_record(priced->board, priced->p);

    for (Weight before = INFINITE_WEIGHT; record->upper < before && !priced_settled(priced);) {
        Arena *arena = arena_open(priced->board->host);
        bool *marked = NEW_ZEROED(arena, bool, priced->problem->instance->n_sites);

        before = record->upper;
        mark_neighbourhood(priced, marked);
        solve_among(priced, marked, width);
        arena_close(arena);
    }
}

static void try_tilings(Priced *priced, int width, int turn, bool *promising)
{
    Scoreboard *board = priced->board;
    Arena *arena = arena_open(board->host);
    Weight open = priced_open_budget(priced);
    Weight budget = FIXING_REACH * GREATER(priced->searched, priced->price);
    Round round = priced_round(arena, priced, LESSER(budget, open));
    double side = round.open ? partition_side(round.open) : 0;
    int n_spans = sizeof SPANS / sizeof *SPANS;

    round.budget = LESSER(open + open / 2, BLOCK_REACH * round.budget);
    for (int i = 0; i < n_spans && round.open && !priced_settled(priced); i++) {
        Tiling tiling = {side, SPANS[i], turn + i % 2 * SPANS[i] / 2};

        if (!board->quiet)
            host_report(board->host, "shifted round %d of %d: %d open squares, width %d", i + 1,
                        n_spans, round.open->n_sites, width);
        round_explore(&round, board, tiling, width, promising);
    }
    arena_close(arena);
}

void tilings_explore(Priced *priced, int width, int turn, bool *promising)
{
    const Record *record = scoreboard_record(priced->board, priced->p);

    try_tilings(priced, width / CUT_NARROWING + 1, turn, promising);
    for (int i = 0; i < priced->p && record->upper < INFINITE_WEIGHT; i++)
        promising[record->sites[i]] = true;
    /* Each tiling spoils the answer along its own cuts; together they hold the good parts. */
    if (!priced_settled(priced))
        solve_among(priced, promising, width / UNCUT_NARROWING + 1);
    refine(priced, width / UNCUT_NARROWING + 1);
}
