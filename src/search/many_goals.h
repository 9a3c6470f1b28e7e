/*
 * Questions about many counts, answered by searches for one. No count may starve the others, so
 * searches get an allowance of work, which grows with each pass over those still open.
 */
#ifndef MINPU_MANY_GOALS_H
#define MINPU_MANY_GOALS_H

#include "search/search.h"

/* Settles every count of the board, as far as the effort allows. */
void goals_settle_all(const Problem *problem, Scoreboard *board, Effort effort);

/* Finds the most sites within the budget, by bisection, but stops at `enough`. */
void goals_most_sites(const Problem *problem, Scoreboard *most_sites, int enough, Effort effort);

#endif
