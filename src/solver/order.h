/* Chooses the order in which a block is swept. */
#ifndef MINPU_ORDER_H
#define MINPU_ORDER_H

#include "solver/problem.h"

/* The problem over the listed squares, numbered so that few atoms are half swept at any time. */
const Problem *order_block(Arena *arena, const Problem *problem, const int *squares, int count);

#endif
