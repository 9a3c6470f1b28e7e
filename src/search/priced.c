#include "search/priced.h"

#include "bound/fixing.h"
#include "bound/price.h"
#include "bound/relaxation.h"

enum {
    GENEROSITY = 2,
};

Weight priced_excess(const Priced *priced, Weight weight)
{
    return saturated(
        LESSER(weight - priced->floor - (Wide)priced->price * priced->p, (Wide)MAX_PRICE));
}

Weight priced_open_budget(const Priced *priced)
{
    return priced_excess(priced, scoreboard_limit(priced->board, priced->p));
}

Weight priced_useful_budget(const Priced *priced)
{
    Weight open = priced_open_budget(priced);
    bool shares = GREATER(priced->least, priced->board->first) < priced->p;

    return shares && open > 0 ? LESSER(open + open / 2 + priced->price, MAX_PRICE) : open;
}

static void keep_within(Arena *scratch, Priced *priced, Flow *flow, Weight budget)
{
    const Problem *problem = priced->problem;

    budget = LESSER(budget, priced_useful_budget(priced));
    priced->kept_budget = -1;
    arena_clear(priced->arena);

    IntVector open =
        sites_fated(scratch, fix_out(scratch, flow, budget), problem->n_sites, FATE_OPEN);

    priced->kept = problem_restrict(priced->arena, problem, open.items, open.count, NULL);
    priced->kept_budget = budget;
    if (!priced->board->quiet)
        host_report(problem->host, "fixing leaves %d of %d squares", open.count, problem->n_sites);
}

Priced priced_create(Arena *arena, const Problem *problem, Scoreboard *board, int p)
{
    Priced priced = {.board = board,
                     .problem = problem,
                     .p = p,
                     .priced_from = p,
                     .searched = -1,
                     .arena = arena_open(problem->host),
                     .kept_budget = -1};

    if (!board->quiet)
        host_report(problem->host, "pricing %d squares over %d atoms", problem->n_sites,
                    problem->n_atoms);
    if (problem->spacing)
        priced.problem = relax_spacing(arena, problem, board, p, &priced.price);
    else
        priced.price = price_by_cuts(problem, board, p, &priced.priced_from);
    priced.least = priced.problem->n_sites < problem->n_sites ? p : 0;
    if (priced_settled(&priced))
        return priced;

    Arena *scratch = arena_open(problem->host);
    Flow *flow = flow_maximum(scratch, priced.problem, priced.price);

    priced.floor = flow->floor;
    scoreboard_prove_line(board, priced.least, p, priced.floor, priced.price);
    if (!priced_settled(&priced))
        keep_within(scratch, &priced, flow, priced.price);
    arena_close(scratch);
    return priced;
}

Round priced_round(Arena *arena, Priced *priced, Weight budget)
{
    if (budget > priced->kept_budget) {
        Arena *scratch = arena_open(arena->host);

        keep_within(scratch, priced, flow_maximum(scratch, priced->problem, priced->price),
                    GENEROSITY * budget);
        arena_close(scratch);
    }
    return round_prepare(arena, priced->kept, priced->p, priced->price, priced->floor + budget);
}
