/*
 * Runs exact rounds, each of which sees all selections up to some weight: it finds the optimum, or
 * raises the bound to that weight. The allowance above the first bound grows by half each time, so
 * the last round costs about as much as all before it.
 */
#ifndef MINPU_DEEPEN_H
#define MINPU_DEEPEN_H

#include "search/priced.h"

/* Returns when the search is settled, or when a layer of a DAG outgrows the width. */
void deepen(Priced *priced, int width);

#endif
