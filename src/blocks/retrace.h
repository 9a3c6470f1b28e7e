/*
 * Gives, for each watched site of a block, the curve of the selections that leave it out. Those are
 * the paths through the arcs that skip it: a node before such an arc, and one after it that a
 * second sweep brings back from the end. So all the sites together cost about two sweeps, not one
 * each.
 */
#ifndef MINPU_RETRACE_H
#define MINPU_RETRACE_H

#include "blocks/dag.h"

typedef struct AbsenceVisitor {
    /* The curve lasts only for the call, and misses no selection within the budget of excess. */
    void (*visit)(void *context, int site, const Curve *curve, Weight budget);
    void *context;
} AbsenceVisitor;

/* The DAG must be complete, have kept its turns, and have no limit on value. */
void retrace(const Dag *forward, AbsenceVisitor visitor);

#endif
