/*
 * Finds good answers under spacing. Annealing shapes a farm well, but cannot give up a hamlet that
 * ten sites share, or take one on. So between its stages the selection is packed out over the whole
 * map, and a search picks the best part of that packing, in which spacing no longer matters. Farms
 * that were shaped before go into it first, and some of the best answer's are barred for a while,
 * so that rivals get shaped. It proves nothing, and does about the work that it is given.
 */
#ifndef MINPU_COOLING_H
#define MINPU_COOLING_H

#include "base/dice.h"
#include "model/scoreboard.h"

typedef struct Cooler {
    /* Searches a packing's own board, and may be abandoned. */
    void (*solve)(void *context, const Problem *packing, Scoreboard *board);
    void *context;
    int *last_stage; /* in which annealing chose each of the instance's sites; 0 if none */
    int n_stages;
    Dice dice;
} Cooler;

void cool(Cooler *cooler, const Problem *problem, Scoreboard *board, const Record *record,
          int64_t work);

#endif
