/*
 * The distance in the plane from a point to the nearest edge or point of a shape. Short runs of
 * edges are the leaves of a tree in which each box holds those below it, so a search takes about a
 * logarithm of their number.
 */
#ifndef MINPU_OUTLINE_H
#define MINPU_OUTLINE_H

#include "cover/shape.h"

typedef struct Outline {
    int n_runs;
    Ring *runs;
    Box *boxes; /* a heap: node 1 is the root, and run i is node n_runs + i */
    double length, area;
} Outline;

/* The rings' coordinates must outlive it. */
Outline outline_create(Arena *arena, const Ring *rings, int count);
/* The distance, or `limit` if that is less. */
double outline_distance(Host *host, const Outline *outline, Vertex point, double limit);

/* Positive if it runs anticlockwise. */
double ring_area(const Ring *ring);

#endif
