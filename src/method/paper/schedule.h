/*
 * The order in which the paired sweep lines meet a block's squares and points.
 *
 * The paper sorts both by their offset from the grid, and assumes no ties. What that order must
 * achieve is this: a point between two grid columns is met after the left column's squares that end
 * before it, and after the right column's squares that begin at or before it, but before all their
 * other squares. Merging by those comparisons directly is safe from ties and rounding. It costs a
 * few sorts.
 */
#ifndef MINPU_SCHEDULE_H
#define MINPU_SCHEDULE_H

#include "method/paper/unit_grid.h"
#include "model/problem.h"

/* One layer of the envelope DAG: a grid point's first guess, or one of its squares. */
typedef struct Event {
    int anchor; /* the grid point */
    int place;  /* in the grid point's squares, or FIRST_GUESS */
} Event;

enum {
    FIRST_GUESS = -1,
};

typedef struct Schedule {
    Lists squares; /* of each grid point, in sweep order */
    int *height;   /* of each square: distinct, with ties in y broken by id */
    VECTOR(Event) events;
    int *atom_event; /* each atom is counted after this event */
    int *last_event; /* that needs each grid point's tokens */
} Schedule;

Schedule schedule_create(Arena *arena, const Problem *block, const UnitGrid *grid);

#endif
