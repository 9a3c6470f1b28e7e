/*
 * Gives local search its share of the work, in turns that interrupt the search for a bound and grow
 * fourfold, so that any stop has a good answer. An easy goal is settled before the first. Under
 * spacing it anneals, and otherwise it swaps sites or atoms. It only ever offers selections.
 */
#ifndef MINPU_LOCAL_SEARCH_H
#define MINPU_LOCAL_SEARCH_H

#include "model/scoreboard.h"

typedef struct LocalSearch {
    const Problem *problem;
    Scoreboard *board;
    Record *record;
    int64_t turn; /* the work of the next one */
} LocalSearch;

/* Schedules the turns within the innermost attempt, which `search` must outlast. */
void local_search_share(LocalSearch *search, int64_t first_turn);

#endif
