/*
 * Tabu search on sites, for problems whose sites share atoms with no order to it. It keeps within
 * the weight that is wanted, and takes the best move that adds, drops or swaps a site that has not
 * moved lately; when that stalls, it starts again from a shaken selection. It proves nothing, and
 * does the work that it is given. A move costs a pass over the sites.
 */
#ifndef MINPU_SWAP_SITES_H
#define MINPU_SWAP_SITES_H

#include "model/scoreboard.h"

void swap_sites(const Problem *problem, Scoreboard *board, const Record *record, int64_t work);

#endif
