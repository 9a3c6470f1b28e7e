#include "search/search.h"

#include "base/attempt.h"
#include "search/borders.h"
#include "search/deepen.h"
#include "search/tilings.h"

enum {
    WIDENING = 3,
    BRANCHING_WORK = 1 << 17, /* in a turn, for each node of its width */
};

typedef struct Search {
    Priced priced;
    Effort effort;
    int width, turn;
    bool *promising;
} Search;

static void take_turn(void *context)
{
    Search *search = context;
    Priced *priced = &search->priced;

    /* Fix, sweep and join, with a growing budget. */
    if (priced->split)
        borders_search(priced, search->width, (int64_t)BRANCHING_WORK * search->width);
    else
        deepen(priced, search->width);
    if (!priced_settled(priced) && !search->effort.whole_only)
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

void search_goal(const Problem *problem, Scoreboard *board, Record *record, Effort effort)
{
    if (scoreboard_settled(board, record))
        return;

    Arena *arena = arena_open(problem->host);
    Wanted wanted = scoreboard_wanted(board, record);

    problem = problem_within(arena, problem, wanted.most_weight);
    if (problem_sum(problem, NULL, problem->n_sites) < wanted.least_value) {
        scoreboard_prove_settled(board, record);
    } else {
        Search search = {.priced = priced_create(arena, problem, board, record),
                         .effort = effort,
                         .width = effort.first_width,
                         .promising = NEW_ZEROED(arena, bool, problem->instance->n_sites)};

        widen(&search);
        settle_neighbours(&search, wanted.most_weight);
        priced_close(&search.priced);
    }
    arena_close(arena);
}
