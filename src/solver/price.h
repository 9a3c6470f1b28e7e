/* Finds the price for a square at which the flow proves the highest bound for p squares. */
#ifndef MINPU_PRICE_H
#define MINPU_PRICE_H

#include "solver/ledger.h"

/*
 * Ignores spacing. Offers the ledger the selections that the cuts suggest. The price is also the
 * best for each count from *priced_from to p.
 */
Weight price_by_cuts(const Problem *problem, Ledger *ledger, int p, int *priced_from);

#endif
