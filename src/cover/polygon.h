/*
 * Whether a point lies in a polygon or multipolygon in the plane. A point within rounding of an
 * edge gets no verdict: only PostGIS can say what ST_Intersects makes of it. Most points are
 * settled by their distance from the centre, and the rest by the edges at their height.
 */
#ifndef MINPU_POLYGON_H
#define MINPU_POLYGON_H

#include "base/box_index.h"
#include "cover/shape.h"

typedef enum Location {
    LOCATION_OUTSIDE,
    LOCATION_INSIDE,
    LOCATION_ON_EDGE,
} Location;

typedef struct Polygon {
    /* No edge comes nearer to the centre than `inner`, or goes farther than `outer`; squared. */
    Vertex centre;
    double inner, outer;
    Location core; /* of all that is within `inner` */
    int n_rings;
    double tolerance;
    Ring *rings;
    struct Slabs *slabs;   /* for each ring; NULL if all are short */
    struct RingGrid *grid; /* NULL if the rings are few */
} Polygon;

/* Whether the rings cover exactly their box. */
bool rings_are_rectangle(const Ring *rings, int count, const Box *box);

/* Copies the shells and holes among the rings, but not their coordinates. */
Polygon polygon_create(Arena *arena, const Ring *rings, int count, double least_tolerance);

Location polygon_locate_by_edges(Host *host, const Polygon *polygon, Vertex point);

static inline Location polygon_locate(Host *host, const Polygon *polygon, Vertex point)
{
    double dx = point.x - polygon->centre.x;
    double dy = point.y - polygon->centre.y;
    double squared = dx * dx + dy * dy;

    /* One test for both circles: it is nearly always passed, so it is predicted well. */
    if ((squared < polygon->inner) + (squared > polygon->outer))
        return (Location)(polygon->core * (squared < polygon->inner));
    return polygon_locate_by_edges(host, polygon, point);
}

#endif
