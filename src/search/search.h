/*
 * The search for one goal: it prices the sites, and then alternates exact rounds with rounds that
 * only find answers, ever wider, until answer and bound meet. All that it learns goes to the
 * scoreboard at once, so it may be abandoned at any time. Its cost is exponential at worst.
 */
#ifndef MINPU_SEARCH_H
#define MINPU_SEARCH_H

#include "model/scoreboard.h"

typedef struct Effort {
    int first_width; /* nodes in a layer of the DAG, to begin with */
    int max_width;
    int64_t first_turn; /* of local search, in work; 0 for none */
    bool whole_only;    /* never cut a component */
} Effort;

#define DEFAULT_EFFORT ((Effort){.first_width = 2048, .max_width = 1 << 24, .first_turn = 1 << 25})

/*
 * Works on one goal, and passes on what that shows of smaller targets. Returns when it is settled,
 * or when no wider DAG is allowed or fits in memory.
 */
void search_goal(const Problem *problem, Scoreboard *board, Record *record, Effort effort);

#endif
