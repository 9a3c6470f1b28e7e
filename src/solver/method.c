#include "solver/method.h"

#include <math.h>

#include "solver/counts.h"
#include "solver/packing.h"

static void densest(const Problem *problem, Fullest *fullest, Effort effort)
{
    if (problem->spacing)
        packing_bound(problem, fullest);
    counts_densest(problem, fullest, problem->n_squares, effort);
}

const Method METHOD_AUTO = {.name = "auto", .cheapest = counts_cheapest, .densest = densest};

int method_span(double least)
{
    /* A scheme meets its work limit long before it has tried this many shifts. */
    const double most = 0x1p30;

    return (int)fmin(fmax(ceil(least), 1), most);
}
