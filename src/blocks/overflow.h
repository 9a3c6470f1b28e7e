/*
 * A layer of the block DAG may hold more nodes than its width allows. These are the two ways to
 * choose the nodes that go. Both leave them in place with an excess above the budget, for the DAG
 * to drop, and take time in proportion to their number.
 */
#ifndef MINPU_OVERFLOW_H
#define MINPU_OVERFLOW_H

#include "model/problem.h"

typedef enum Overflow {
    OVERFLOW_TIGHTEN, /* lower the budget: the result is exact for the new budget */
    OVERFLOW_PRUNE,   /* keep the best nodes of each value: the result proves nothing */
} Overflow;

typedef struct DagNode {
    Weight weight, excess;
    WholeValue value;
    int trail;
    bool took; /* this layer's site, which the trail does not show yet */
} DagNode;

/* The largest budget within which the nodes fit; -1 if even those without excess do not. */
Weight overflow_tighten(Arena *arena, const DagNode *nodes, int count, int width);
/* Shares the width evenly among steps of `grain` in value, and puts each step's worst nodes past
 * any budget. */
void overflow_prune(Host *host, DagNode *nodes, int n_nodes, int width, WholeValue grain);

#endif
