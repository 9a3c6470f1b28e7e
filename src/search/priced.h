/*
 * The problem of one goal with its prices, as regions that are solved apart: one for each zone. No
 * selection's weight, less its credit at the goal's price, is below the sum of their floors, and
 * what it is above is its excess. Pricing costs some flows, or under spacing some hundreds.
 */
#ifndef MINPU_PRICED_H
#define MINPU_PRICED_H

#include "bound/relaxation.h"
#include "search/split.h"

typedef struct Priced {
    Scoreboard *board;
    Record *record;
    const Problem *problem;
    Prices prices;
    Value least;       /* the smallest target for which `problem` lacks no site */
    Value priced_from; /* the smallest target for which the prices are the best */
    int n_regions;
    Region **regions;
    Split *split;  /* NULL if there are no zones, or if each counts all that it covers */
    Wide searched; /* exact rounds have seen every selection whose weight less credit is no more */
} Priced;

/* These price a problem, and prove the bound that the prices give. */
Priced priced_by_cuts(Arena *arena, const Problem *problem, Scoreboard *board, Record *record);
Priced priced_by_relaxation(Arena *arena, const Relaxation *relaxation, int n_sites,
                            Scoreboard *board, Record *record);
/* Some of its sites at the same prices, for finding answers. */
Priced priced_among(Arena *arena, const Priced *priced, const int *sites, int count);
/* Gives a problem with these prices its regions. */
void priced_open_regions(Arena *arena, Priced *priced);
void priced_close(Priced *priced);

static inline bool priced_settled(const Priced *priced)
{
    return scoreboard_settled(priced->board, priced->record);
}

/* The sites from which to complete a round's selection. */
const Problem *priced_kept(const Priced *priced);

Wide priced_floor(const Priced *priced);
/* The budget of excess that a round needs to settle the goal. */
Weight priced_gap(const Priced *priced);
/* The most that an exact round should take: on a curve, more than that settles the next targets. */
Weight priced_useful_budget(const Priced *priced);
/* The credit of a site of the usual value. */
Weight priced_usual_credit(const Priced *priced);

#endif
