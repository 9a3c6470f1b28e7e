/* Exact rounds with a growing budget: each finds the optimum, or raises the bound. */
#ifndef MINPU_DEEPEN_H
#define MINPU_DEEPEN_H

#include "solver/core.h"

/* Returns when the search is settled, or when a layer of a DAG outgrows the width. */
void deepen(Core *core, int width);

#endif
