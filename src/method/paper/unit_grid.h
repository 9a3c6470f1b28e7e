/*
 * The paper's grid: one side apart, and placed so that every square holds exactly one grid point.
 * No edge lies on a grid line. Placing it costs two sorts.
 */
#ifndef MINPU_UNIT_GRID_H
#define MINPU_UNIT_GRID_H

#include "model/instance.h"

typedef struct UnitGrid {
    double side, x, y;
} UnitGrid;

typedef struct GridPoint {
    int64_t column, row;
} GridPoint;

/* Fails unless the squares are upright and equal, and the atoms have their points. */
UnitGrid unit_grid_place(Host *host, const Instance *instance);

/* The nearest grid point to the lower left: for a square's upper right corner, the square's. */
GridPoint unit_grid_point(const UnitGrid *grid, double x, double y);

#endif
