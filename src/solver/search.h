/* The engine: improves a ledger's answers and bounds until they meet. */
#ifndef MINPU_SEARCH_H
#define MINPU_SEARCH_H

#include "solver/ledger.h"

typedef struct Effort {
    int first_width; /* nodes in a layer of the DAG, to begin with */
    int max_width;
    bool whole_only; /* never cut a component */
} Effort;

#define DEFAULT_EFFORT ((Effort){.first_width = 2048, .max_width = 1 << 24})

/*
 * Works on p squares, and passes on what that shows of smaller counts. Returns when p is settled,
 * or when no wider DAG is allowed or fits in memory.
 */
void search_count(const Problem *problem, Ledger *ledger, int p, Effort effort);

#endif
