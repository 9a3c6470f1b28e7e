/* What the solver is given: squares, and the groups of points under them. */
#ifndef MINPU_INSTANCE_H
#define MINPU_INSTANCE_H

#include "base/box_index.h"

/* A place in the plane (z = 0) or on the unit sphere. Sweeps and blocks use x and y alone. */
typedef struct Position {
    double x, y, z;
} Position;

/* Points that the same squares cover form an atom. */
typedef struct Atoms {
    Lists squares; /* over each atom, ascending; never empty */
    double *weight;
    int64_t *n_points;
    Position *sample; /* one of the atom's points; NULL unless every row was one planar point */
} Atoms;

/* Which squares are too close to be chosen together. */
typedef struct Spacing {
    const Position *centroid;
    double surely_close; /* a straight-line distance below this is a clash */
    double surely_apart; /* one above this is not */
    bool (*too_close)(void *context, int a, int b); /* decides the rest */
    void *context;
} Spacing;

typedef struct Instance {
    int n_squares;
    Atoms atoms;
    const Position *centre;
    const int *rank; /* each square's place in id order, which breaks ties */
    const bool *fixed;
    const Box *rectangle;   /* NULL unless every square is an upright rectangle */
    const Spacing *spacing; /* NULL without min_distance */
} Instance;

#endif
