/* Keeps the dual problem's best selection and bound. */
#ifndef MINPU_FULLEST_H
#define MINPU_FULLEST_H

#include "solver/ledger.h"

/* For a problem whose squares all weigh no more than the budget. */
Fullest *fullest_create(Arena *arena, const Problem *problem, Terms terms, Weight budget);

/* A ledger that asks only whether p squares fit the budget, and passes on what it learns. */
Ledger *fullest_ledger(Arena *arena, Fullest *fullest, int p);

/* Records a selection within the budget, if it is larger. `origin` may be NULL. */
void fullest_offer(Host *host, Fullest *fullest, const int *origin, const int *squares, int count);
/* Records that no more than this many fit. */
void fullest_prove(Host *host, Fullest *fullest, int bound);

/* Whether the bound is within epsilon of the count. */
bool fullest_settled(const Fullest *fullest);

#endif
