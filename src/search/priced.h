/*
 * The priced problem of one search, and the part of it that rounds still need. Fixing all sites
 * anew for each round would cost more than most rounds do, so it is done for a generous budget, and
 * rounds start from what that leaves. A budget is a limit on excess, which is what a selection
 * covers beyond the bound at the price.
 */
#ifndef MINPU_PRICED_H
#define MINPU_PRICED_H

#include "search/round.h"

typedef struct Priced {
    Scoreboard *board;
    const Problem *problem;
    int p;
    int least;       /* the smallest count for which `problem` lacks no site */
    int priced_from; /* the smallest count for which the price is the best */
    Weight price;
    Wide floor;
    Weight searched; /* every selection with no more excess than this has been seen */

    Arena *arena; /* of `kept` */
    const Problem *kept;
    Weight kept_budget;
} Priced;

/* Prices the problem, and proves the bound that the price gives. */
Priced priced_create(Arena *arena, const Problem *problem, Scoreboard *board, int p);

static inline bool priced_settled(const Priced *priced)
{
    return scoreboard_settled(priced->board, priced->p);
}

/* The excess of a selection of p sites with this weight. */
Weight priced_excess(const Priced *priced, Weight weight);
/* The budget of excess that a round needs to settle the search. */
Weight priced_open_budget(const Priced *priced);
/* The most that an exact round should take: on a curve, more than p needs settles its neighbours.
 */
Weight priced_useful_budget(const Priced *priced);

Round priced_round(Arena *arena, Priced *priced, Weight budget);

#endif
