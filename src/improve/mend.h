/*
 * Does without one site of a selection, by adding the cheapest others while the goal needs or
 * allows them. It proves nothing, and costs a few changes to the selection.
 */
#ifndef MINPU_MEND_H
#define MINPU_MEND_H

#include "improve/selection.h"
#include "model/goal.h"

typedef struct Mended {
    WholeValue value; /* -1 if the goal or a minimum is not met */
    Weight weight;
    IntVector added; /* numbered as in the instance */
} Mended;

/* Leaves the selection as it was. */
Mended mend_without(Arena *arena, Selection *selection, int site, const Goal *goal);

#endif
