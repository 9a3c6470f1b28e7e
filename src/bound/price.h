/*
 * Finds the price for a site at which a maximum flow proves the highest bound. Any price gives a
 * true bound, so nothing here need be exact. Each minimum cut leaves fewer sites for the next, and
 * all of them together cost a few flows.
 */
#ifndef MINPU_PRICE_H
#define MINPU_PRICE_H

#include "model/scoreboard.h"

/*
 * Ignores spacing. Offers the board the selections that the cuts suggest. The price is also the
 * best for each count from *priced_from to p.
 */
Weight price_by_cuts(const Problem *problem, Scoreboard *board, int p, int *priced_from);

#endif
