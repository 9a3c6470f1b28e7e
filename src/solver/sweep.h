/* The block DAG: takes or skips a block's squares in order, and yields its curve. */
#ifndef MINPU_SWEEP_H
#define MINPU_SWEEP_H

#include "solver/dag.h"
#include "solver/flow.h"

/* The block is the flow's problem. OVERFLOW_TIGHTEN may lower the window's budget. */
Curve *sweep_block(Arena *arena, const Flow *flow, Window *window, int width, Overflow overflow);

#endif
