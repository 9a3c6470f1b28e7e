/*
 * Prices a problem without spacing. All zones share the goal's price, but for those whose limits it
 * would break: they are pegged at the limit, and get the price at which they reach it. Any prices
 * give a true bound, and these are the best but for what zones share along their borders. Each
 * round of pegging costs a few flows, and there are seldom more than five.
 */
#ifndef MINPU_PRICING_H
#define MINPU_PRICING_H

#include "model/scoreboard.h"

/*
 * Offers the board the selections that the cuts suggest. The prices are also the best for each
 * target from *priced_from to the record's.
 */
Prices pricing_by_cuts(Arena *arena, const Problem *problem, Scoreboard *board, Record *record,
                       Value *priced_from);

/* A price of a size that suits the problem, for when its weights set none. */
double pricing_nominal(const Problem *problem);

#endif
