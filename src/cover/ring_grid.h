/*
 * Finds the rings that matter at a point, in a polygon with many holes or parts. A cell lists every
 * ring whose box meets it, and the shell of every hole that it lists. A search is one look-up, and
 * the grid takes some dozens of ints for each ring.
 */
#ifndef MINPU_RING_GRID_H
#define MINPU_RING_GRID_H

#include "cover/shape.h"

typedef struct RingGrid {
    Box bounds;
    Box *boxes; /* of each ring, with the margin; a shell's holds its holes' */
    int side;   /* in cells */
    Vertex cells_per_unit;
    Lists cells;
} RingGrid;

RingGrid *ring_grid_create(Arena *arena, const Ring *rings, int count, double margin);
/* The rings, ascending, whose boxes may hold the point. */
const int *ring_grid_find(const RingGrid *grid, Vertex point, int *count);

#endif
