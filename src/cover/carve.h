/*
 * Cuts the parts near the sites out of a polygon that their map cannot show whole: one that is
 * vast, or that hangs over the edge of the world. It is halved in its own coordinates, and each
 * part keeps its share of the weight by area. Each halving is a pass over the vertices of what is
 * still near.
 */
#ifndef MINPU_CARVE_H
#define MINPU_CARVE_H

#include "cover/pieces.h"

typedef struct Carving {
    Chart chart;             /* of the polygon; its projection is not used */
    double widest, smallest; /* of a part, in the polygon's units */
    void *context;
    bool (*is_near)(void *context, const Box *box);
    /* A part that lies partly off the map is halved again, until it is too small to matter. */
    Lie (*take)(void *context, const Ring *rings, int count, double weight);
} Carving;

/* The polygon must be valid. False if it has no area, or goes round a pole. */
bool carve(Host *host, const Carving *carving, const Ring *rings, int count, double weight);

#endif
