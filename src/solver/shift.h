/* Shifted rounds: good answers, and no bounds, from components too wide to solve whole. */
#ifndef MINPU_SHIFT_H
#define MINPU_SHIFT_H

#include "solver/core.h"

/*
 * Tries several tilings, which differ from turn to turn. `promising` marks, among the instance's
 * squares, those that any round has chosen, and is kept between turns.
 */
void shift_blocks(Core *core, int width, int turn, bool *promising);

#endif
