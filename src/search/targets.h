/*
 * Searches every target of a curve, from the largest down, as each passes answers and bounds on to
 * the smaller ones. For a board with one goal, it is that goal's search.
 */
#ifndef MINPU_TARGETS_H
#define MINPU_TARGETS_H

#include "search/search.h"

void targets_settle(const Problem *problem, Scoreboard *board, Effort effort);

#endif
