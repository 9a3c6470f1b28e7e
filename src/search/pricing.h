/*
 * Keeps a pouring going for one goal, and harvests it: every pass proves a bound, and now and then
 * the fractional selection is rounded to an answer, and the sites that no better one can hold are
 * dropped. Harvests take about a third of the work.
 */
#ifndef MINPU_PRICING_H
#define MINPU_PRICING_H

#include "bound/narrowed.h"
#include "model/scoreboard.h"

typedef struct Pricer {
    const Problem *problem;
    Scoreboard *board;
    Record *record;
    Pouring *pouring, *given, *pinned;
    WholeValue least; /* the smallest target for which the pouring lacks no site */
    Wide best_floor;  /* with: */
    Price best_price;
    int n_idle; /* passes in a row that barely raised the bound */
    bool is_slowing, keeps_all;
    int64_t harvest_debt; /* work to pour before the next */
} Pricer;

/* A guess at the goal's price, from the best answer. */
double pricing_guess(const Problem *problem, const Scoreboard *board, const Record *record);
/* Goes on from a pouring, which stays the caller's; or from none, if that is NULL. */
Pricer pricer_open(const Problem *problem, Scoreboard *board, Record *record, Pouring *given);
void pricer_close(Pricer *pricer);
/* Keeps the present pouring's problem from going when it narrows; NULL lets it go. */
void pricer_pin(Pricer *pricer, Pouring *pouring);
void pricer_pass(Pricer *pricer);
/* Whether exact rounds should start from its prices: when it slows, or if it is cheap, when it has
 * nearly stopped. */
bool pricer_is_ready(const Pricer *pricer);
/* How much a wanted selection's weight may be above the best bound of any pass. */
Weight pricer_gap(const Pricer *pricer);

/* Prices a board's one goal without dropping a site, for about this much work at most. Returns the
 * problem with its pools. */
const Problem *pricing_of_all(Arena *arena, const Problem *problem, Scoreboard *board, int64_t work,
                              Prices *prices);

#endif
