/*
 * The problem of one goal with its prices, as regions that are solved apart: one for each zone. No
 * selection's weight, less its credit at the goal's price, is below the sum of their floors, and
 * what it is above is its excess. Opening it costs some flows.
 */
#ifndef MINPU_DIVISION_H
#define MINPU_DIVISION_H

#include "bound/pouring.h"
#include "model/scoreboard.h"
#include "rounds/split.h"

typedef struct Division {
    Scoreboard *board;
    Record *record;
    const Problem *problem;
    Prices prices;
    WholeValue least;           /* the smallest target for which `problem` lacks no site */
    WholeValue same_price_from; /* the smallest target for which the prices are the best */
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
} Division;

/* Given its board, record, problem, prices and `least`, it opens the rest, and proves what the
 * prices do. */
void division_open(Arena *arena, Division *division, const Pouring *pouring, Weight gap);
/* Marks, among the instance's sites, the best selection of each region that has found it. Returns
 * whether any was new. */
bool division_mark_best(const Division *division, bool *marked);
/* Some of its sites at the same prices, for finding answers. */
Division division_among(Arena *arena, const Division *division, const int *sites, int count);

void division_close(Division *division);

static inline bool division_settled(const Division *division)
{
    return scoreboard_settled(division->board, division->record);
}

/* The sites from which to complete a round's selection. */
const Problem *division_kept(const Division *division);

Wide division_floor(const Division *division);
/* The budget of excess that a round needs to settle the goal. */
Weight division_gap(const Division *division);
/* The most that an exact round should take: on a curve, more than that settles the next targets. */
Weight division_useful_budget(const Division *division);
/* The credit of a site of the usual value. */
Weight division_usual_credit(const Division *division);

#endif
