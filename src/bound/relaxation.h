/*
 * Prices a problem with spacing, where the price for a site is joined by prices on sets of sites
 * that exclude each other. Every bound comes from a flow in integers, and a site is dropped only if
 * no wanted selection can hold it. It takes up to a few hundred passes, each of some flows' cost.
 */
#ifndef MINPU_RELAXATION_H
#define MINPU_RELAXATION_H

#include "model/scoreboard.h"

typedef struct Relaxation Relaxation;

Relaxation *relaxation_open(Arena *arena, const Problem *problem, Scoreboard *board,
                            Record *record);
void relaxation_close(Relaxation *relaxation);

/* Gives the board the bound and the selection that it finds. Returns whether another pass looks
 * worth its cost. */
bool relaxation_pass(Relaxation *relaxation);

/* Whether the last pass raised the bound, but by only a little of the gap. */
bool relaxation_is_slowing(const Relaxation *relaxation);

/* A copy of the problem with its pools, less the sites that no wanted selection can hold. */
const Problem *relaxation_problem(Arena *arena, const Relaxation *relaxation, Prices *prices);

#endif
