/*
 * Finds the one price at which a maximum flow proves the highest bound for a demand, where there
 * is no spacing. The minimum cut at a price is the selection that gains most, and it grows with the
 * price; the best price is the one at which it passes the demand. Any price gives a true bound, so
 * nothing here need be exact. Each cut leaves fewer sites for the next, and all cost a few flows.
 */
#ifndef MINPU_CUTS_H
#define MINPU_CUTS_H

#include "model/scoreboard.h"

static inline bool cuts_can_price(const Problem *problem)
{
    return !problem->spacing && problem->valuation->zones.count == 1;
}

/*
 * Moves *price from a guess to the best, and offers the cuts on either side of the goal. Returns
 * the smallest target for which that price is the best too.
 */
WholeValue cuts_find_price(const Problem *problem, Scoreboard *board, const Record *record,
                           Price *price);

#endif
