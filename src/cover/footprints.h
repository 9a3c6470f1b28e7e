/*
 * Finds the sites that reach a point, and in which of their rings it lies, exactly as ST_DWithin
 * would, or ST_Intersects without a radius. Distances are estimated in a plane at each site, and a
 * point within the estimate's error of an edge is left to a referee, so no verdict is a guess. A
 * search costs one look-up in a grid, and a test for each site whose box holds the point.
 */
#ifndef MINPU_FOOTPRINTS_H
#define MINPU_FOOTPRINTS_H

#include "cover/layout.h"

/* How far sites reach, in rings of equal width. On the sphere that is in the spheroid's units. */
typedef struct Reach {
    double radius;
    int n_rings;
    Spheroid spheroid;
    const double *radii; /* of each site, of which `radius` is the largest; NULL if all are alike */
} Reach;

#define NO_REACH ((Reach){0, 1, {1, 0}, NULL})

enum {
    RING_UNDECIDED = -1, /* and n_rings stands for beyond them all */
};

/* Decides for a point near an edge of the site with this place in id order. */
typedef struct Referee {
    bool (*within)(void *context, int rank, Vertex point, double distance);
    void *context;
} Referee;

typedef struct Footprints {
    Arena *arena;
    const Layout *layout;
    const Bytes *values;
    Reach reach;
    Referee referee;
    const Box *box; /* around all that each site reaches, in the layout's terms */
    BoxIndex *index;
    struct Polygon *polygons; /* for the sites that need one; NULL if none does */
    struct Outline *outlines; /* NULL until distances from shapes are needed */
    struct Gauge *gauges;     /* NULL while no distances are */
} Footprints;

/* The values are the layout's, and must outlive the result. Without a radius all are polygons. */
Footprints *footprints_create(Arena *arena, const Layout *layout, const Bytes *values, Reach reach,
                              Referee referee);

/* Writes the sites, ascending, to `found` and their rings to `rings`. Both have room for all. */
int footprints_find(const Footprints *footprints, Vertex point, int *found, int *rings);
/* Starts to load what a search for the point will read. */
void footprints_prefetch(const Footprints *footprints, Vertex point);

/* The rest take a position in the plane or on the unit sphere. */
int footprints_ring(const Footprints *footprints, int site, Position position);

/* Prepares for the next function. Returns the length of all rings' edges, each over its radius. */
double footprints_measure_edges(Footprints *footprints);
/*
 * The ring that holds all within `slack` of the position. If there is none, lowers *edge_radius to
 * that of the tightest edge in the way; for a shape, that is how thick it is.
 */
int footprints_ring_around(const Footprints *footprints, int site, Position position, double slack,
                           double *edge_radius);

/* The least area that a site's reach can have, and the most; 0 if unknown. Needs measured edges. */
double footprints_area(const Footprints *footprints, int site, double *most);

#endif
