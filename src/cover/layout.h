/*
 * Numbers the sites for the solver. Neighbours on the map get near numbers, which keeps all that is
 * stored about them near in memory; sites with one centre stay in id order. The numbering depends
 * only on the geometries and the order of their ids, and costs one sort.
 */
#ifndef MINPU_LAYOUT_H
#define MINPU_LAYOUT_H

#include "cover/sphere.h"

typedef struct Layout {
    int count;
    int *rank; /* each site's place in id order */
    Position *centre;
    Box *box; /* around each site; on the sphere, as the overlook sees it */
    bool *fills_box;
    Cap *cap; /* around each site; NULL in the plane */
    Cap overlook;
    Vertex corner; /* of the centres */
    double scale;  /* from their extent to sixteen bits */
} Layout;

/* From well-formed values in id order. Where the sites have no geometry, `values` is NULL. */
Layout layout_create(Arena *arena, const Bytes *values, int count, bool geodetic);

/* Where a point lies, in the terms of the centres. */
Position layout_position(const Layout *layout, Vertex point);
/* A position's place, in 32 bits, on the Z-order curve that numbers the sites. */
uint64_t layout_key(const Layout *layout, Position position);

#endif
