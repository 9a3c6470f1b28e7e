/*
 * Finds the sites that cover a point, exactly as ST_Intersects would. A point within rounding of an
 * edge is left to a referee, so no verdict is a guess. A search costs one look-up in a grid, and a
 * test for each site whose box holds the point.
 */
#ifndef MINPU_FOOTPRINTS_H
#define MINPU_FOOTPRINTS_H

#include "cover/layout.h"

/* Decides for a point on or very near the edge of the site with this place in id order. */
typedef struct Referee {
    bool (*intersects)(void *context, int rank, Vertex point);
    void *context;
} Referee;

typedef struct Footprints Footprints;

/* The values are the layout's, all polygons or multipolygons, and must outlive the result. */
Footprints *footprints_create(Arena *arena, const Layout *layout, const Bytes *values,
                              Referee referee);

/* Writes the sites, ascending, to `found`, which has room for all. */
int footprints_find(const Footprints *footprints, Vertex point, int *found);
/* Starts to load what a search for the point will read. */
void footprints_prefetch(const Footprints *footprints, Vertex point);

#endif
