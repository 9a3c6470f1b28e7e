/*
 * Questions about many counts, answered by searches for one. No count may starve the others, so
 * searches get an allowance of work, which grows with each pass over those still open.
 */
#ifndef MINPU_COUNTS_H
#define MINPU_COUNTS_H

#include "solver/search.h"

/* Settles every count of the ledger, as far as the effort allows. */
void counts_cheapest(const Problem *problem, Ledger *ledger, Effort effort);

/* Finds the most squares within the budget, by bisection, but stops at `enough`. */
void counts_densest(const Problem *problem, Fullest *fullest, int enough, Effort effort);

#endif
