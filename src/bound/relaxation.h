/*
 * Prices a problem with spacing, where the price for a site is joined by prices on sets of sites
 * that exclude each other. Every bound comes from a flow in integers, and a site is dropped only if
 * no wanted selection can hold it. It takes up to a few hundred passes, each of some flows' cost.
 */
#ifndef MINPU_RELAXATION_H
#define MINPU_RELAXATION_H

#include "model/scoreboard.h"

/*
 * Returns the problem with pools, less the sites that no wanted selection can hold. Gives the board
 * the bounds and selections found on the way.
 */
const Problem *relax_spacing(Arena *arena, const Problem *problem, Scoreboard *board,
                             Record *record, Prices *prices);

#endif
