/*
 * Spreads a polygon's weight evenly over its area. The polygon is halved again and again, but only
 * where the edge of a footprint crosses it, until each piece is small beside that footprint. A
 * piece then counts as one point. The pieces' weights sum to the polygon's, and their number
 * follows the length of the footprints' edges, not the area.
 */
#ifndef MINPU_PIECES_H
#define MINPU_PIECES_H

#include "cover/density.h"
#include "cover/footprints.h"
#include "cover/impact.h"
#include "cover/patch.h"

#define PIECES_PER_RADIUS 16
#define MAX_PIECES 1e9

typedef struct Pieces Pieces;

/* About how many pieces lie along the footprints' edges. */
double pieces_expected(Footprints *footprints);

Pieces *pieces_create(Arena *arena, Footprints *footprints, Chart chart, Impact *impact);

typedef enum Lie {
    LIES_FAR,
    LIES_NEAR, /* a site may reach it */
    LIES_PARTLY_OFF_MAP,
} Lie;

/* Takes up a polygon. */
Lie pieces_begin(Pieces *pieces, const Ring *rings, int count);
/* Adds that polygon to a map. */
void pieces_map(Pieces *pieces, Density *density, double weight);
/* Adds the pieces of that polygon, which must be valid. False if it has no area. */
bool pieces_spread(Pieces *pieces, double weight);

/* How the polygons so far cover what the sites reach. */
typedef struct Land {
    float *share;   /* of each site's reach, at most; NULL without polygons */
    double deepest; /* some site's reach is covered at least so many times over */
} Land;

Land pieces_land(const Pieces *pieces, Arena *arena);

#endif
