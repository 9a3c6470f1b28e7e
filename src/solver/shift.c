#include "solver/shift.h"

#include "base/sort.h"
#include "solver/selection.h"

enum {
    FIXING_REACH = 2, /* the budget for fixing, over that of the last exact round */
    BLOCK_REACH = 5,  /* the budget in blocks, over that for fixing: pruning bounds their cost */
    CUT_NARROWING =
        8, /* of the width, so that a turn's rounds cost about as much as an exact one */
    UNCUT_NARROWING = 4,
};

/* In sides; 0 leaves components whole. */
static const int SPANS[] = {4, 6, 6, 8, 8, 12, 12, 0};

/* Solves the marked squares alone, uncut. */
static void solve_among(const Core *core, const bool *marked, int width)
{
    const Problem *problem = core->problem;
    Arena *arena = arena_open(problem->host);
    IntVector squares = {0};

    for (int square = 0; square < problem->n_squares; square++)
        if (marked[problem->origin[square]])
            PUSH(arena, squares, square);
    problem = problem_restrict(arena, problem, squares.items, squares.count, NULL);

    Round round =
        round_prepare(arena, problem, core->p, core->price, core->floor + core_open_budget(core));

    round_explore(&round, core->ledger, (Tiling){0}, width, NULL);
    arena_close(arena);
}

/* Marks the best selection, and the squares that would add least to it. */
static void mark_neighbourhood(const Core *core, bool *marked)
{
    const Problem *problem = core->problem;
    const Record *record = ledger_record(core->ledger, core->p);
    Arena *arena = arena_open(problem->host);
    IntVector best = problem_squares_from(arena, problem, record->squares, core->p);
    Selection *selection = selection_create(arena, problem);
    Keyed *entries = NEW(arena, Keyed, problem->n_squares);

    selection_adopt(selection, best.items, best.count, core->p);
    for (int square = 0; square < problem->n_squares; square++) {
        bool chosen = selection->place[square] >= 0;

        entries[square] = (Keyed){chosen ? 0 : selection->marginal[square] + 1, square};
    }
    sort_keyed(problem->host, entries, problem->n_squares);
    for (int i = 0; i < problem->n_squares && i < 2 * (int64_t)core->p; i++)
        marked[problem->origin[entries[i].item]] = true;
    arena_close(arena);
}

/* Solves the neighbourhood of the best selection, for as long as that moves it. */
static void refine(const Core *core, int width)
{
    const Record *record = ledger_record(core->ledger, core->p);

    for (Weight before = INFINITE_WEIGHT; record->upper < before && !core_settled(core);) {
        Arena *arena = arena_open(core->ledger->host);
        bool *marked = NEW_ZEROED(arena, bool, core->problem->instance->n_squares);

        before = record->upper;
        mark_neighbourhood(core, marked);
        solve_among(core, marked, width);
        arena_close(arena);
    }
}

static void try_tilings(Core *core, int width, int turn, bool *promising)
{
    Ledger *ledger = core->ledger;
    Arena *arena = arena_open(ledger->host);
    Weight open = core_open_budget(core);
    Weight budget = FIXING_REACH * GREATER(core->searched, core->price);
    Round round = core_round(arena, core, LESSER(budget, open));
    double side = round.open ? partition_side(round.open) : 0;
    int n_spans = sizeof SPANS / sizeof *SPANS;

    round.budget = LESSER(open + open / 2, BLOCK_REACH * round.budget);
    for (int i = 0; i < n_spans && round.open && !core_settled(core); i++) {
        Tiling tiling = {side, SPANS[i], turn + i % 2 * SPANS[i] / 2};

        if (!ledger->quiet)
            host_report(ledger->host, "shifted round %d of %d: %d open squares, width %d", i + 1,
                        n_spans, round.open->n_squares, width);
        round_explore(&round, ledger, tiling, width, promising);
    }
    arena_close(arena);
}

void shift_blocks(Core *core, int width, int turn, bool *promising)
{
    const Record *record = ledger_record(core->ledger, core->p);

    try_tilings(core, width / CUT_NARROWING + 1, turn, promising);
    for (int i = 0; i < core->p && record->upper < INFINITE_WEIGHT; i++)
        promising[record->squares[i]] = true;
    /* Each tiling spoils the answer along its own cuts; together they hold the good parts. */
    if (!core_settled(core))
        solve_among(core, promising, width / UNCUT_NARROWING + 1);
    refine(core, width / UNCUT_NARROWING + 1);
}
