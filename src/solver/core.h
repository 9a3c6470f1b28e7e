/*
 * The priced problem of one search, and the part of it that rounds still need. Fixing all squares
 * anew for each round would cost more than most rounds do, so it is done for a generous budget,
 * and rounds start from what that leaves.
 */
#ifndef MINPU_CORE_H
#define MINPU_CORE_H

#include "solver/round.h"

typedef struct Core {
    Ledger *ledger;
    const Problem *problem;
    int p;
    int least;       /* the smallest count for which `problem` lacks no square */
    int priced_from; /* the smallest count for which the price is the best */
    Weight price;
    Wide floor;
    Weight searched; /* every selection with no more excess than this has been seen */

    Arena *arena; /* of `kept` */
    const Problem *kept;
    Weight kept_budget;
} Core;

/* Prices the problem, and proves the bound that the price gives. */
Core core_create(Arena *arena, const Problem *problem, Ledger *ledger, int p);

static inline bool core_settled(const Core *core)
{
    return ledger_settled(core->ledger, core->p);
}

/* The excess of a selection of p squares with this weight. */
Weight core_excess(const Core *core, Weight weight);
/* The budget of excess that a round needs to settle the search. */
Weight core_open_budget(const Core *core);
/* The most that an exact round should take: on a curve, more than p needs settles its neighbours.
 */
Weight core_useful_budget(const Core *core);

Round core_round(Arena *arena, Core *core, Weight budget);

#endif
