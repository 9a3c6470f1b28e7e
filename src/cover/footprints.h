/* Finds the squares that cover a point, exactly as ST_Intersects would. */
#ifndef MINPU_FOOTPRINTS_H
#define MINPU_FOOTPRINTS_H

#include "cover/layout.h"

/* Decides for a point on or very near the edge of the square with this place in id order. */
typedef struct Referee {
    bool (*intersects)(void *context, int rank, Vertex point);
    void *context;
} Referee;

typedef struct Footprints Footprints;

/* The values are the layout's, all polygons or multipolygons, and must outlive the result. */
Footprints *footprints_create(Arena *arena, const Layout *layout, const Bytes *values,
                              Referee referee);

/* Writes the squares, ascending, to `found`, which has room for all. */
int footprints_find(const Footprints *footprints, Vertex point, int *found);
/* Starts to load what a search for the point will read. */
void footprints_prefetch(const Footprints *footprints, Vertex point);

#endif
