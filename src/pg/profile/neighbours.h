/*
 * Keeps the points nearest to a layer's first, to see whether they form a grid. Nearly every point
 * costs one distance.
 */
#ifndef MINPU_NEIGHBOURS_H
#define MINPU_NEIGHBOURS_H

#include "cover/shape.h"

enum {
    N_NEIGHBOURS = 48,
};

/* All zero at first. */
typedef struct Neighbours {
    int count;
    Vertex points[N_NEIGHBOURS]; /* distinct */
    int farthest;
    double reach; /* the squared distance of that one, once there is no more room */
} Neighbours;

void neighbours_keep(Neighbours *neighbours, Vertex point);

static inline double neighbours_distance(const Neighbours *neighbours, Vertex point)
{
    double dx = point.x - neighbours->points[0].x;
    double dy = point.y - neighbours->points[0].y;

    return dx * dx + dy * dy;
}

static inline void neighbours_add(Neighbours *neighbours, Vertex point)
{
    if (neighbours->count < N_NEIGHBOURS ||
        neighbours_distance(neighbours, point) < neighbours->reach)
        neighbours_keep(neighbours, point);
}

/* The side of the square grid that they lie on, at any angle, once eastings are scaled so; or 0. */
double neighbours_step(const Neighbours *neighbours, double east_scale);

#endif
