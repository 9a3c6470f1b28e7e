/*
 * Finds good answers where the sites barely fit their spacing. Annealing moves single sites well,
 * but cannot give up a hamlet that ten sites share, or take one on. So between its stages the
 * selection is packed out over the whole map, and pricing picks the best part of that
 * packing, in which spacing no longer matters. It proves nothing, and does about the work that it
 * is given.
 */
#ifndef MINPU_COOLING_H
#define MINPU_COOLING_H

#include "model/scoreboard.h"

void cool(const Problem *problem, Scoreboard *board, const Record *record, int64_t work);

#endif
