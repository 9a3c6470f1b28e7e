/*
 * Settles every goal of a board, by searches for one at a time, from the largest target down. No
 * target may starve the others, so searches get an allowance of work, which grows fourfold with
 * each pass over those still open.
 */
#ifndef MINPU_MANY_GOALS_H
#define MINPU_MANY_GOALS_H

#include "search/search.h"

void goals_settle_all(const Problem *problem, Scoreboard *board, Effort effort);

#endif
