/*
 * Where people live, as a coarse grid over all that the sites reach, for a map. The grid is in the
 * layout's plane, and its sums do not depend on the order of the rows. A point costs one addition,
 * and a polygon a few for each cell that it spans.
 */
#ifndef MINPU_DENSITY_H
#define MINPU_DENSITY_H

#include "base/sum.h"
#include "cover/layout.h"
#include "cover/patch.h"

typedef struct Density {
    const Layout *layout;
    Box box;
    double cell;
    int columns, rows;
    Sum *sums; /* row by row, from the south */
} Density;

/* `reach` is the box of each of the layout's sites. */
Density *density_create(Arena *arena, const Layout *layout, const Box *reach);

/* The position is on the map, or on the unit sphere. */
void density_add(Density *density, Position position, double weight);
/* The patch must be the top of its stack, and have an area. */
void density_spread(Density *density, PatchStack *stack, const Patch *patch, double weight);

#endif
