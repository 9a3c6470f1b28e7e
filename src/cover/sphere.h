/*
 * Geography on the unit sphere, where the antimeridian and the poles are not special. As in
 * PostGIS, edges are great circles, which the gnomonic projection turns into straight lines. So a
 * shape within 60 degrees of its centre can be tested in the plane. Nothing here costs more than a
 * pass over the vertices.
 */
#ifndef MINPU_SPHERE_H
#define MINPU_SPHERE_H

#include "cover/shape.h"
#include "model/instance.h"

/* A cap around a shape, with the axes of the plane that touches its centre. */
typedef struct Cap {
    Position centre, east, north;
    double reach; /* no point of the shape is farther from the centre, in a straight line */
} Cap;

/* The figure of the Earth. */
typedef struct Spheroid {
    double radius; /* of the equator, in metres */
    double squared_eccentricity;
} Spheroid;

#define DEGREE (3.14159265358979323846 / 180) /* in radians */

/* The metres in a radian of the unit sphere, eastwards and northwards, at this sine of latitude. */
Vertex spheroid_scale(const Spheroid *spheroid, double sine);

Vertex sphere_degrees(Position direction);
/* From longitude and latitude in degrees. */
Position sphere_position(Vertex degrees);

/* A cap without any reach. Its axes point east and north, but for at a pole. */
Cap cap_towards(Position direction);
/* The inverse of cap_project, as a direction. */
Position cap_unproject(const Cap *cap, Vertex projected);
Cap cap_around(Host *host, const Shape *shape);

/* Whether the cap is small enough to project. */
bool cap_is_flat(const Cap *cap);
/* For a position in a flat cap. */
Vertex cap_project(const Cap *cap, Position position);
/* Replaces the shape's rings by their projections, stretched by `scale`. */
void cap_project_rings(Arena *arena, const Cap *cap, Vertex scale, Shape *shape);

/* Lambert's projection about the cap's centre, which keeps areas; and its inverse. */
Vertex cap_equal_area(const Cap *cap, Position position);
Position cap_from_equal_area(const Cap *cap, Vertex projected);

/* The point this far along the great circle from one position to another; not evenly paced. */
Position sphere_between(Position from, Position to, double part);
/* The longitudes and latitudes within this angle of the cap; all longitudes if it holds a pole. */
Box cap_degrees(const Cap *cap, double margin);

/* Axes whose third looks straight down on these caps, so that x and y make a fair map of them. */
Cap cap_overlooking(const Cap *caps, int count);
static inline double position_dot(Position a, Position b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

/* The position's coordinates along east, north and the centre. */
static inline Position cap_view(const Cap *cap, Position position)
{
    return (Position){position_dot(position, cap->east), position_dot(position, cap->north),
                      position_dot(position, cap->centre)};
}

#endif
