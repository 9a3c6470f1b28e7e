/* The default method: the search itself, which is exact and answers at any limit. */
#include "method/method.h"

#include "search/many_goals.h"
#include "search/packing.h"

static void densest(const Problem *problem, Scoreboard *board, Effort effort)
{
    if (problem->spacing)
        packing_bound(problem, board);
    search_goal(problem, board, board->records, effort);
}

const Method METHOD_AUTO = {.name = "auto", .cheapest = goals_settle_all, .densest = densest};
