/*
 * Prices that can stop at any time. This is coordinate ascent on the dual of the linear relaxation,
 * held near its last fractional selection (the proximal method of multipliers). A pass pours a few
 * times among the sites near their price, while the others rest; and then visits every atom, finds
 * it new pools, and pours once more. Every pass ends in a proven bound, and costs some dozens of
 * steps for each arc.
 */
#ifndef MINPU_POURING_H
#define MINPU_POURING_H

#include "bound/balance.h"
#include "bound/flow.h"
#include "bound/revision.h"
#include "bound/rules.h"

typedef struct Pouring {
    Shares shares;
    Balance balance;
    Arena *arena, *rules_arena, *spare_arena;
    PoolTable spare;
    ConflictIndex *conflicts;
    Lists zone_sites;
    bool rounds_limits; /* it seeks the rules of rounding.h, which a flow cannot take over */
    int n_passes;

    int64_t revision_work;
    /* The last proof: no selection's weight, less its credit at the goal's price, is below the
     * floor. */
    Prices prices;
    Price *zone_prices;
    Wide floor;
    Weight *margin; /* of each site: its charge less its credit */
} Pouring;

/* `price` is a guess at the goal's. The arena becomes the pouring's, and closes with it. */
Pouring *pouring_open(Arena *arena, const Problem *problem, double price);
void pouring_close(Pouring *pouring);
/* For a selection of at least this value, or of any if that is 0, at a price of no less than
 * `least_price`. */
void pouring_pass(Pouring *pouring, WholeValue demand, double least_price);
/* Counts the floor and the margins from the amounts as they are. */
void pouring_prove(Pouring *pouring);
/* The sites that pull hardest come first. */
int *pouring_order(Arena *arena, const Pouring *pouring);
/* A copy of the problem with the cliques as its pools, for a flow; and of the prices. */
Problem *pouring_export(Arena *arena, const Pouring *pouring, Prices *prices);

/* A flow on that copy, which starts from what single sites were given. See flow_finish. */
Flow *pouring_flow(Arena *arena, const Pouring *pouring, const Problem *exported, int n_passes);

/* A site's fraction of the selection after the last pass. */
static inline double pouring_fraction(const Pouring *pouring, int site)
{
    return held_fraction(pouring->shares.vessels[site].pull);
}

#endif
