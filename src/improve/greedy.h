/*
 * Answers without proofs: the first one, by adding the cheapest site again and again, and the
 * repair and swaps that finish any later one. Only selections that meet their goal are offered. A
 * pass costs about as much as reading the atoms under the sites that it touches.
 */
#ifndef MINPU_GREEDY_H
#define MINPU_GREEDY_H

#include "model/scoreboard.h"

/* Adds the cheapest site again and again, and offers that for each of the board's goals. */
void greedy_start(const Problem *problem, Scoreboard *board);

/* Takes the listed sites as far as they are allowed, meets the goal, swaps while that helps, and
 * offers the result. */
void greedy_finish(const Problem *problem, Scoreboard *board, const Record *record,
                   const int *sites, int count);
/* The same for sites numbered as in the instance, which the problem need not have. */
void greedy_finish_origins(const Problem *problem, Scoreboard *board, const Record *record,
                           const int *origins, int count);
/* The same without swaps, so that it is quick. */
void greedy_resume(const Problem *problem, Scoreboard *board, const Record *record,
                   const int *origins, int count);
/* The same as greedy_finish from as many as the goal needs of all the problem's sites, in this
 * order. */
void greedy_round(const Problem *problem, Scoreboard *board, const Record *record,
                  const int *order);

/* Offers these sites of the instance, then less the dearest, and so on for each smaller target. */
void greedy_pass_down(const Problem *problem, Scoreboard *board, const int *origins, int count);

/* Drops from the record's selection every site that its target and the minimums can do without. */
void greedy_trim(const Problem *problem, Record *record);

#endif
