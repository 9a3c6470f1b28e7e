/*
 * Does without some sites, by adding the cheapest others to a selection while the goal needs or
 * allows them. It proves nothing, and costs a few changes to the selection for each site.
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

/* The sites are distinct, and need not be chosen. Leaves the selection as it was. */
Mended mend_without(Arena *arena, Selection *selection, const int *sites, int count,
                    const Goal *goal);

#endif
