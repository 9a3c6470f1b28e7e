/*
 * Simulated annealing under spacing. Where p sites barely fit, a rounded or joined selection seldom
 * keeps the spacing, so answers must come from moving the sites of one that does. It proves
 * nothing, and stops when it has done the work that it was given.
 */
#ifndef MINPU_ANNEAL_H
#define MINPU_ANNEAL_H

#include "model/scoreboard.h"

/* Starts from the board's selection for p, if it has one, and cools over this much work. */
void anneal(const Problem *problem, Scoreboard *board, int p, int64_t work);

#endif
