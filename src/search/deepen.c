#include "search/deepen.h"

static Weight next_budget(const Priced *priced)
{
    Weight step = GREATER(priced->searched / 2, priced->price / 8) + 1;
    /* No selection weighs less than the bound, which whole weights may have rounded up. */
    Weight at_bound = priced_excess(priced, scoreboard_record(priced->board, priced->p)->lower);
    Weight budget = GREATER(priced->searched + step, at_bound);
    Weight open = priced_useful_budget(priced);

    /* A round just short of the last one would be done twice. */
    return budget + step / 2 >= open ? open : budget;
}

void deepen(Priced *priced, int width)
{
    Scoreboard *board = priced->board;

    for (bool whole = true; whole && !priced_settled(priced) && priced->searched < MAX_PRICE;) {
        Arena *arena = arena_open(board->host);
        Weight budget = next_budget(priced);
        Round round = priced_round(arena, priced, budget);

        if (!board->quiet)
            host_report(board->host, "exact round: %d open squares in %d components, width %d",
                        round.open ? round.open->n_sites : 0, round.components.count, width);

        Wide ceiling = round_prove(&round, board, GREATER(priced->least, board->first), width);
        Weight reached = saturated(ceiling - priced->floor);

        priced->searched = GREATER(priced->searched, reached);
        whole = reached >= budget;
        arena_close(arena);
    }
}
