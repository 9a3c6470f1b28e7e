#include "method/method.h"

#include <math.h>

#include "search/packing.h"
#include "search/targets.h"

static void densest(const Problem *problem, Scoreboard *board, Effort effort)
{
    if (problem->spacing)
        packing_bound(problem, board);
    search_goal(problem, board, board->records, effort);
}

const Method METHOD_AUTO = {.name = "auto", .cheapest = targets_settle, .densest = densest};

int method_span(double least)
{
    /* A scheme meets its work limit long before it has tried this many shifts. */
    const double most = 0x1p30;

    return (int)fmin(fmax(ceil(least), 1), most);
}
