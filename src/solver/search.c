#include "solver/search.h"

#include "solver/anneal.h"
#include "solver/deepen.h"
#include "solver/shift.h"

enum {
    WIDENING = 3,
};

typedef struct Search {
    Core core;
    Effort effort;
    int width, turn;
    bool *promising;
} Search;

static void take_turn(void *context)
{
    Search *search = context;
    Core *core = &search->core;
    Host *host = core->ledger->host;
    int64_t before = host->work;

    deepen(core, search->width);
    if (!core_settled(core) && !search->effort.whole_only)
        shift_blocks(core, search->width, search->turn++, search->promising);
    if (!core_settled(core) && core->problem->spacing)
        anneal(core->problem, core->ledger, core->p, (host->work - before) / 2);
}

/* Alternates exact and shifted rounds, ever wider, as far as memory allows. */
static void widen(Search *search)
{
    Host *host = search->core.ledger->host;
    int fitted = 0;

    while (!core_settled(&search->core) && search->width > fitted) {
        if (host_attempt(host, UNLIMITED_WORK, take_turn, search) == OUTCOME_OUT_OF_MEMORY) {
            search->width = search->effort.max_width = search->width / 2;
        } else if (!core_settled(&search->core)) {
            fitted = search->width;
            search->width = LESSER(WIDENING * search->width, search->effort.max_width);
        }
    }
}

/* Counts with the same best price can go on from the same core, budget and width. */
static void settle_neighbours(Search *search, Weight limit)
{
    Core *core = &search->core;
    int last = GREATER(core->priced_from, core->ledger->first);

    while (core_settled(core) && core->p > last && core->kept) {
        core->p--;
        /* The problem lacks the squares that were too heavy for the first count. */
        if (ledger_limit(core->ledger, core->p) <= limit)
            widen(search);
    }
}

void search_count(const Problem *problem, Ledger *ledger, int p, Effort effort)
{
    if (ledger_settled(ledger, p))
        return;

    Arena *arena = arena_open(problem->host);
    Weight limit = ledger_limit(ledger, p);

    problem = problem_within(arena, problem, limit);
    if (problem->n_squares < p) {
        ledger_prove(ledger, p, limit + 1);
    } else {
        Search search = {.core = core_create(arena, problem, ledger, p),
                         .effort = effort,
                         .width = effort.first_width,
                         .promising = NEW_ZEROED(arena, bool, problem->instance->n_squares)};

        widen(&search);
        settle_neighbours(&search, limit);
        arena_close(search.core.arena);
    }
    arena_close(arena);
}
