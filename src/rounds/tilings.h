/*
 * Finds good answers where components are too wide to solve whole, by cutting them into blocks
 * along shifted grids and keeping only the best nodes of each DAG. It never proves a bound. A call
 * costs about as much as an exact round of the same width.
 */
#ifndef MINPU_TILINGS_H
#define MINPU_TILINGS_H

#include "rounds/division.h"

/*
 * Tries several tilings, which differ from turn to turn. `promising` marks, among the instance's
 * sites, those that any round has chosen, and is kept between turns.
 */
void tilings_explore(Division *division, int width, int turn, bool *promising);

#endif
