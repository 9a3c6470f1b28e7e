/*
 * Finds the closed boxes that hold a point.
 *
 * Boxes of like size share a grid whose cells are a fraction of that size, so a box lies in few
 * cells and a cell lists few boxes that miss the point. A grid too large to store wraps around:
 * distant cells then share a list, which costs tests but no answers. A search takes time in
 * proportion to the boxes near the point, and the index a few ints for each box.
 */
#ifndef MINPU_BOX_INDEX_H
#define MINPU_BOX_INDEX_H

#include <math.h>

#include "base/lists.h"

typedef struct Box {
    double min_x, min_y, max_x, max_y;
} Box;

typedef struct BoxIndex BoxIndex;

/* The boxes must be finite, and outlive the index. */
BoxIndex *box_index_create(Arena *arena, const Box *boxes, int count);

/* Writes the boxes that hold the point, ascending, to `found`, which has room for every box. */
int box_index_find(const BoxIndex *index, double x, double y, int *found);
/* Replaces `found` by the boxes that meet this one, ascending. */
void box_index_find_meeting(const BoxIndex *index, const Box *box, Arena *arena, IntVector *found);

/* Starts to load what a search for the point will read. */
void box_index_prefetch(const BoxIndex *index, double x, double y);

static inline void box_include(Box *box, double x, double y)
{
    *box = (Box){LESSER(box->min_x, x), LESSER(box->min_y, y), GREATER(box->max_x, x),
                 GREATER(box->max_y, y)};
}

static inline void box_extend(Box *box, const Box *other)
{
    *box = (Box){LESSER(box->min_x, other->min_x), LESSER(box->min_y, other->min_y),
                 GREATER(box->max_x, other->max_x), GREATER(box->max_y, other->max_y)};
}

static inline bool boxes_meet(const Box *a, const Box *b)
{
    return a->min_x <= b->max_x && b->min_x <= a->max_x && a->min_y <= b->max_y &&
           b->min_y <= a->max_y;
}

static inline Box box_grown(Box box, double margin)
{
    return (Box){box.min_x - margin, box.min_y - margin, box.max_x + margin, box.max_y + margin};
}

static inline bool box_is_empty(const Box *box)
{
    return box->min_x > box->max_x;
}

/* A box that holds nothing yet. */
static inline Box box_empty(void)
{
    return (Box){INFINITY, INFINITY, -INFINITY, -INFINITY};
}

#endif
