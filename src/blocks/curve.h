/*
 * A curve gives the least weight with which some sites supply each value, and can name the sites
 * behind each of its points. It is either a block's own or the join of other curves, and holds only
 * the points that a round still wants. Finding a point costs a binary search.
 */
#ifndef MINPU_CURVE_H
#define MINPU_CURVE_H

#include "model/prices.h"

typedef struct CurvePoint {
    WholeValue value;
    Wide weight;
    int trail; /* in a join, its last change, or -1 */
} CurvePoint;

/* A part of a join that is not at its usual point. */
typedef struct Change {
    int part, point, previous;
} Change;

typedef struct Curve {
    int count;
    CurvePoint *points; /* by value, ascending */
    /* Either each point's sites, numbered as in the instance; or the curves that were joined. */
    Lists sites;
    int n_parts;
    const struct Curve **parts;
    int *usual; /* point of each part */
    Change *changes;
} Curve;

typedef VECTOR(const Curve *) Curves;

enum {
    NO_POINT = -1,
};

/* The curve of these sites of the instance, all chosen. */
const Curve *curve_of_sites(Arena *arena, const int *origins, int count, WholeValue value,
                            Wide weight);

/* The first point of at least this value, or NO_POINT. */
int curve_reaching(const Curve *curve, WholeValue value);
/* The last point of at most this weight, or NO_POINT. */
int curve_within(const Curve *curve, Wide weight);

/* Appends the sites behind a point. For NO_POINT, those of the usual points of a join's parts. */
void curve_sites(Arena *arena, const Curve *curve, int point, IntVector *sites);

#endif
