#include "solver/deepen.h"

static Weight next_budget(const Core *core)
{
    Weight step = GREATER(core->searched / 2, core->price / 8) + 1;
    /* No selection weighs less than the bound, which whole weights may have rounded up. */
    Weight at_bound = core_excess(core, ledger_record(core->ledger, core->p)->lower);
    Weight budget = GREATER(core->searched + step, at_bound);
    Weight open = core_useful_budget(core);

    /* A round just short of the last one would be done twice. */
    return budget + step / 2 >= open ? open : budget;
}

void deepen(Core *core, int width)
{
    Ledger *ledger = core->ledger;

    for (bool whole = true; whole && !core_settled(core) && core->searched < MAX_PRICE;) {
        Arena *arena = arena_open(ledger->host);
        Weight budget = next_budget(core);
        Round round = core_round(arena, core, budget);

        if (!ledger->quiet)
            host_report(ledger->host, "exact round: %d open squares in %d components, width %d",
                        round.open ? round.open->n_squares : 0, round.components.count, width);

        Wide ceiling = round_prove(&round, ledger, GREATER(core->least, ledger->first), width);
        Weight reached = saturated(ceiling - core->floor);

        core->searched = GREATER(core->searched, reached);
        whole = reached >= budget;
        arena_close(arena);
    }
}
