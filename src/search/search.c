#include "search/search.h"

#include "base/attempt.h"
#include "search/borders.h"
#include "search/deepen.h"
#include "search/local_search.h"
#include "search/tilings.h"

enum {
    WIDENING = 3,
    BRANCHING_WORK = 1 << 17, /* in a turn, for each node of its width */
};

/* As parts of the answer, and of the gap. */
static const double NEARLY_SETTLED = 0.1;
static const double LARGE_GAIN = 0.3;

typedef struct Search {
    Arena *arena;
    const Problem *problem;
    Scoreboard *board;
    Record *record;
    Relaxation *relaxation;
    Priced priced;
    LocalSearch local;
    Effort effort;
    int width, turn;
    bool *promising;
} Search;

/* Fixes, sweeps and joins, with a growing budget. */
static void prove(Priced *priced, int width)
{
    if (priced->split)
        borders_search(priced, width, (int64_t)BRANCHING_WORK * width);
    else
        deepen(priced, width);
}

static void take_turn(void *context)
{
    Search *search = context;
    Priced *priced = &search->priced;

    prove(priced, search->width);
    if (!priced_settled(priced) && !search->effort.whole_only && !priced->problem->spacing)
        tilings_explore(priced, search->width, search->turn++, search->promising);
}

/* Alternates exact and shifted rounds, ever wider, as far as memory allows. */
static void widen(Search *search)
{
    Host *host = search->priced.board->host;
    int fitted = 0;

    while (!priced_settled(&search->priced) && search->width > fitted) {
        if (attempt_run(host, UNLIMITED_WORK, take_turn, search) == OUTCOME_OUT_OF_MEMORY) {
            search->width = search->effort.max_width = search->width / 2;
        } else if (!priced_settled(&search->priced)) {
            fitted = search->width;
            search->width = LESSER(WIDENING * search->width, search->effort.max_width);
        }
    }
}

/* Targets with the same best price can go on from the same regions, budget and width. */
static void settle_neighbours(Search *search, Weight limit)
{
    Priced *priced = &search->priced;
    Value last = GREATER(priced->priced_from, priced->board->first);

    while (priced_settled(priced) && priced->record->goal.target > last && priced->n_regions > 0) {
        priced->record--;
        /* The problem lacks the sites that were too heavy for the first target. */
        if (scoreboard_wanted(priced->board, priced->record).most_weight <= limit)
            widen(search);
    }
}

static Priced price_as_relaxed(Arena *arena, const Search *search)
{
    return priced_by_relaxation(arena, search->relaxation, search->problem->n_sites, search->board,
                                search->record);
}

static void try_to_finish(void *context)
{
    const Search *search = context;
    Arena *arena = arena_open(search->board->host);
    Priced priced = price_as_relaxed(arena, search);

    if (!priced_settled(&priced))
        prove(&priced, search->width);
    priced_close(&priced);
    arena_close(arena);
}

/* Exact rounds often finish long before the relaxation would, so they get a try whenever the work
 * has doubled. After a large gain they take over. */
static Priced price_spacing(Search *search)
{
    Host *host = search->board->host;
    int64_t began = host->work;
    int64_t next_try = 0;

    search->relaxation =
        relaxation_open(search->arena, search->problem, search->board, search->record);
    for (bool goes_on = true; goes_on && !scoreboard_settled(search->board, search->record);) {
        goes_on = relaxation_pass(search->relaxation);

        int64_t spent = host->work - began;
        double gap = record_gap(search->record);

        if (goes_on && spent >= next_try && relaxation_is_slowing(search->relaxation) &&
            gap <= NEARLY_SETTLED) {
            attempt_run(host, spent, try_to_finish, search);
            next_try = 2 * (host->work - began);
            goes_on = record_gap(search->record) > gap * (1 - LARGE_GAIN);
        }
    }

    Priced priced = price_as_relaxed(search->arena, search);

    relaxation_close(search->relaxation);
    return priced;
}

static void run_search(void *context)
{
    Search *search = context;
    const Problem *problem = search->problem;
    Weight limit = scoreboard_wanted(search->board, search->record).most_weight;

    if (search->effort.first_turn > 0 && !search->effort.whole_only)
        local_search_share(&search->local, search->effort.first_turn);
    if (search->board->wording)
        host_report(problem->host, "pricing %d sites over %d atoms", problem->n_sites,
                    problem->n_atoms);
    search->priced = problem->spacing
                         ? price_spacing(search)
                         : priced_by_cuts(search->arena, problem, search->board, search->record);
    widen(search);
    settle_neighbours(search, limit);
    priced_close(&search->priced);
}

void search_goal(const Problem *problem, Scoreboard *board, Record *record, Effort effort)
{
    if (scoreboard_settled(board, record))
        return;

    Host *host = problem->host;
    Arena *arena = arena_open(host);
    Wanted wanted = scoreboard_wanted(board, record);
    Search search = {.arena = arena,
                     .problem = problem_within(arena, problem, wanted.most_weight),
                     .board = board,
                     .record = record,
                     .local = {problem, board, record, 0},
                     .effort = effort,
                     .width = effort.first_width,
                     .promising = NEW_ZEROED(arena, bool, problem->instance->n_sites)};

    if (problem_sum(search.problem, NULL, search.problem->n_sites) < wanted.least_value)
        scoreboard_prove_settled(board, record);
    else if (attempt_run(host, UNLIMITED_WORK, run_search, &search) == OUTCOME_OUT_OF_MEMORY)
        host_out_of_memory(host);
    arena_close(arena);
}
