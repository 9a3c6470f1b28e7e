#include "search/search.h"

#include "base/attempt.h"
#include "improve/anneal.h"
#include "search/deepen.h"
#include "search/tilings.h"

enum {
    WIDENING = 3,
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
    Host *host = priced->board->host;
    int64_t before = host->work;

    deepen(priced, search->width); /* fix, sweep and join, with a growing budget */
    if (!priced_settled(priced) && !search->effort.whole_only)
        tilings_explore(priced, search->width, search->turn++, search->promising);
    if (!priced_settled(priced) && priced->problem->spacing)
        anneal(priced->problem, priced->board, priced->p, (host->work - before) / 2);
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

/* Counts with the same best price can go on from the same priced, budget and width. */
static void settle_neighbours(Search *search, Weight limit)
{
    Priced *priced = &search->priced;
    int last = GREATER(priced->priced_from, priced->board->first);

    while (priced_settled(priced) && priced->p > last && priced->kept) {
        priced->p--;
        /* The problem lacks the sites that were too heavy for the first count. */
        if (scoreboard_limit(priced->board, priced->p) <= limit)
            widen(search);
    }
}

void search_count(const Problem *problem, Scoreboard *board, int p, Effort effort)
{
    if (scoreboard_settled(board, p))
        return;

    Arena *arena = arena_open(problem->host);
    Weight limit = scoreboard_limit(board, p);

    problem = problem_within(arena, problem, limit);
    if (problem->n_sites < p) {
        scoreboard_prove(board, p, limit + 1);
    } else {
        Search search = {.priced = priced_create(arena, problem, board, p),
                         .effort = effort,
                         .width = effort.first_width,
                         .promising = NEW_ZEROED(arena, bool, problem->instance->n_sites)};

        widen(&search);
        settle_neighbours(&search, limit);
        arena_close(search.priced.arena);
    }
    arena_close(arena);
}
