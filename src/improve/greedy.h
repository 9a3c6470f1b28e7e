/*
 * Answers without proofs: the first one, by adding the cheapest site again and again, and the
 * repair and swaps that finish any later one. Only selections that meet their goal are offered. A
 * pass costs about as much as reading the atoms under the sites that it touches.
 */
#ifndef MINPU_GREEDY_H
#define MINPU_GREEDY_H

#include "model/scoreboard.h"

/* Adds the cheapest site again and again, offering each count. Returns how many fitted. */
int greedy_start(const Problem *problem, Scoreboard *board);

/* Adds the cheapest sites to these of the instance while the budget lasts, and offers that. */
void greedy_fill(const Problem *problem, Scoreboard *most_sites, const int *origins, int count);

/*
 * Takes the listed sites as far as spacing allows, adds or drops sites to reach `count`,
 * swaps while that helps, and offers the result.
 */
void greedy_finish(const Problem *problem, Scoreboard *board, const int *sites, int n_listed,
                   int count);

/* The same from the first `count` that spacing allows of all the problem's sites, in this order.
 */
void greedy_round(const Problem *problem, Scoreboard *board, const int *order, int count);

/* Offers these sites of the instance, then less the dearest, and so on for each smaller count. */
void greedy_share_down(const Problem *problem, Scoreboard *board, const int *origins, int count);

#endif
