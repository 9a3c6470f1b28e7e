/* Answers without proofs: the first one, and the repair and swaps that finish any later one. */
#ifndef MINPU_GREEDY_H
#define MINPU_GREEDY_H

#include "solver/ledger.h"

/* Adds the cheapest square again and again, offering each count. Returns how many fitted. */
int greedy_start(const Problem *problem, Ledger *ledger);

/* Adds the cheapest squares to these of the instance while the budget lasts, and offers that. */
void greedy_fill(const Problem *problem, Fullest *fullest, const int *origins, int count);

/*
 * Takes the listed squares as far as spacing allows, adds or drops squares to reach `count`,
 * swaps while that helps, and offers the result.
 */
void greedy_finish(const Problem *problem, Ledger *ledger, const int *squares, int n_listed,
                   int count);

/* The same from the first `count` that spacing allows of all the problem's squares, in this order.
 */
void greedy_round(const Problem *problem, Ledger *ledger, const int *order, int count);

/* Offers these squares of the instance, then less the dearest, and so on for each smaller count. */
void greedy_share_down(const Problem *problem, Ledger *ledger, const int *origins, int count);

#endif
