/*
 * Chooses the order in which a block's sites are taken or skipped. Any order gives the same
 * optimum, but the time to find it is exponential in the atoms that have sites on both sides of the
 * sweep line. A few directions are tried, at one pass each.
 */
#ifndef MINPU_SWEEP_ORDER_H
#define MINPU_SWEEP_ORDER_H

#include "model/problem.h"

/* The problem over the listed sites, numbered so that few atoms are half swept at any time. */
const Problem *sweep_order_block(Arena *arena, const Problem *problem, const int *sites, int count);

#endif
