/*
 * The search for one goal. One loop gives turns to a few techniques until answer and bound meet.
 * All that they learn goes to the scoreboard at once, so it may be abandoned at any time. Its cost
 * is exponential at worst.
 */
#ifndef MINPU_SEARCH_H
#define MINPU_SEARCH_H

#include "model/scoreboard.h"
#include "search/effort.h"

/* Passes on what it shows of smaller targets. Returns when the goal is settled, or when no
 * technique can go on. */
void search_goal(const Problem *problem, Scoreboard *board, Record *record, Effort effort);

#endif
