/*
 * Simulated annealing under spacing. Where p squares barely fit, a rounded or joined selection
 * seldom keeps the spacing, so answers must come from moving the squares of one that does.
 */
#ifndef MINPU_ANNEAL_H
#define MINPU_ANNEAL_H

#include "solver/ledger.h"

/* Starts from the ledger's selection for p, if it has one, and cools over this much work. */
void anneal(const Problem *problem, Ledger *ledger, int p, int64_t work);

#endif
