/* Tunes the pools' amounts, the price and a fractional selection towards the linear optimum. */
#ifndef MINPU_SADDLE_H
#define MINPU_SADDLE_H

#include "solver/cliques.h"

/* Takes n_steps from the given point. Squares that are not `active` keep a share of 0. */
void saddle_improve(const Problem *problem, int p, const IntVector *active, int n_steps,
                    Draft *draft, double *share, double *price);

#endif
