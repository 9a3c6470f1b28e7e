/*
 * The problem of one goal with its prices, as regions that are solved apart: one for each zone. No
 * selection's weight, less its credit at the goal's price, is below the sum of their floors, and
 * what it is above is its excess. Opening it costs some flows.
 */
#ifndef MINPU_PRICED_H
#define MINPU_PRICED_H

#include "bound/pouring.h"
#include "model/scoreboard.h"
#include "rounds/split.h"

typedef struct Priced {
    Scoreboard *board;
    Record *record;
    const Problem *problem;
    Prices prices;
    Value least;       /* the smallest target for which `problem` lacks no site */
    Value priced_from; /* the smallest target for which the prices are the best */
    bool has_best_price;
    /* For tuning.h: the prices as they were opened, room for new ones, and the length of its steps.
     */
    Prices first_prices;
    Price *zone_prices;
    double stride;
    int n_regions;
    Region **regions;
    int *order; /* of the regions, by their sites: small zones gain most, and cost least */
    /* Its crossings are charged, so its weights serve for floors alone. Those include the rebate.
     */
    bool is_relaxed;
    Wide rebate;
    Split *split;  /* NULL if there are no zones, or if each counts all that it covers */
    Wide searched; /* exact rounds have seen every selection whose weight less credit is no more */
} Priced;

/* Given its board, record, problem, prices and `least`, it opens the rest, and proves what the
 * prices do. */
void priced_open(Arena *arena, Priced *priced, const Pouring *pouring, Weight gap);
/* Marks, among the instance's sites, the best selection of each region that has found it. Returns
 * whether any was new. */
bool priced_mark_best(const Priced *priced, bool *marked);
/* Some of its sites at the same prices, for finding answers. */
Priced priced_among(Arena *arena, const Priced *priced, const int *sites, int count);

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
