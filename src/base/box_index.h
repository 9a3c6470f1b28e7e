/*
 * Finds the closed boxes that hold a point.
 *
 * Boxes of like size share a grid whose cells are a fraction of that size, so a box lies in few
 * cells and a cell lists few boxes that miss the point. A grid too large to store wraps around:
 * distant cells then share a list, which costs tests but no answers.
 */
#ifndef MINPU_BOX_INDEX_H
#define MINPU_BOX_INDEX_H

#include "base/lists.h"

typedef struct Box {
    double min_x, min_y, max_x, max_y;
} Box;

typedef struct BoxIndex BoxIndex;

/* The boxes must be finite, and outlive the index. */
BoxIndex *box_index_create(Arena *arena, const Box *boxes, int count);

/* Writes the boxes that hold the point, ascending, to `found`, which has room for every box. */
int box_index_find(const BoxIndex *index, double x, double y, int *found);
/* Starts to load what a search for the point will read. */
void box_index_prefetch(const BoxIndex *index, double x, double y);

void box_include(Box *box, double x, double y);
/* A box that holds nothing yet. */
Box box_empty(void);

#endif
