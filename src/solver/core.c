#include "solver/core.h"

#include "solver/fix.h"
#include "solver/price.h"
#include "solver/relax.h"

enum {
    GENEROSITY = 2,
};

Weight core_excess(const Core *core, Weight weight)
{
    return saturated(LESSER(weight - core->floor - (Wide)core->price * core->p, (Wide)MAX_PRICE));
}

Weight core_open_budget(const Core *core)
{
    return core_excess(core, ledger_limit(core->ledger, core->p));
}

Weight core_useful_budget(const Core *core)
{
    Weight open = core_open_budget(core);
    bool shares = GREATER(core->least, core->ledger->first) < core->p;

    return shares && open > 0 ? LESSER(open + open / 2 + core->price, MAX_PRICE) : open;
}

static void keep_within(Arena *scratch, Core *core, Flow *flow, Weight budget)
{
    const Problem *problem = core->problem;

    budget = LESSER(budget, core_useful_budget(core));
    core->kept_budget = -1;
    arena_clear(core->arena);

    IntVector open =
        squares_fated(scratch, fix_out(scratch, flow, budget), problem->n_squares, FATE_OPEN);

    core->kept = problem_restrict(core->arena, problem, open.items, open.count, NULL);
    core->kept_budget = budget;
    if (!core->ledger->quiet)
        host_report(problem->host, "fixing leaves %d of %d squares", open.count,
                    problem->n_squares);
}

Core core_create(Arena *arena, const Problem *problem, Ledger *ledger, int p)
{
    Core core = {.ledger = ledger,
                 .problem = problem,
                 .p = p,
                 .priced_from = p,
                 .searched = -1,
                 .arena = arena_open(problem->host),
                 .kept_budget = -1};

    if (!ledger->quiet)
        host_report(problem->host, "pricing %d squares over %d atoms", problem->n_squares,
                    problem->n_atoms);
    if (problem->spacing)
        core.problem = relax_spacing(arena, problem, ledger, p, &core.price);
    else
        core.price = price_by_cuts(problem, ledger, p, &core.priced_from);
    core.least = core.problem->n_squares < problem->n_squares ? p : 0;
    if (core_settled(&core))
        return core;

    Arena *scratch = arena_open(problem->host);
    Flow *flow = flow_maximum(scratch, core.problem, core.price);

    core.floor = flow->floor;
    ledger_prove_line(ledger, core.least, p, core.floor, core.price);
    if (!core_settled(&core))
        keep_within(scratch, &core, flow, core.price);
    arena_close(scratch);
    return core;
}

Round core_round(Arena *arena, Core *core, Weight budget)
{
    if (budget > core->kept_budget) {
        Arena *scratch = arena_open(arena->host);

        keep_within(scratch, core, flow_maximum(scratch, core->problem, core->price),
                    GENEROSITY * budget);
        arena_close(scratch);
    }
    return round_prepare(arena, core->kept, core->p, core->price, core->floor + budget);
}
