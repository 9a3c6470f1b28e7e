/*
 * Reads the points and rings of a PostGIS value in place.
 *
 * This is PostGIS's storage format (versions 1 and 2), which pg_upgrade obliges it to keep
 * readable. Converting every row through a PostGIS function would take longer than the scan. No
 * bytes, however damaged, make it read out of bounds. It takes one pass, and copies no coordinates.
 */
#ifndef MINPU_SHAPE_H
#define MINPU_SHAPE_H

#include <string.h>

#include "base/box_index.h"

/* Far beyond any map, and low enough that products of coordinates stay finite. */
#define MAX_COORDINATE 1e100

/* A value without its varlena header. */
typedef struct Bytes {
    const unsigned char *data;
    size_t size;
} Bytes;

typedef struct Vertex {
    double x, y;
} Vertex;

/* A ring, a line or a single point. */
typedef struct Ring {
    const unsigned char *coordinates;
    int count;
    unsigned char stride; /* bytes for each vertex */
    bool is_hole;
} Ring;

typedef enum ShapeKind {
    SHAPE_EMPTY,
    SHAPE_POINTS,
    SHAPE_LINES,
    SHAPE_POLYGONS,
    SHAPE_OTHER, /* curves, surfaces, or a mixture */
    SHAPE_NOT_FINITE,
    SHAPE_MALFORMED,
} ShapeKind;

/* All zero at first; may be reused. */
typedef struct Shape {
    ShapeKind kind;
    unsigned type;
    int srid;
    int dimension; /* of its highest part */
    bool has_curve_type, has_arcs, has_facets;
    Box box;
    VECTOR(Ring) rings; /* that are not empty; a polygon's holes follow its shell */
} Shape;

/* The rings point into the bytes. */
void shape_parse(Arena *arena, Bytes bytes, Shape *shape);

const char *shape_type_name(const Shape *shape);
bool shape_is_collection(const Shape *shape);

static inline Vertex ring_vertex(const Ring *ring, int i)
{
    Vertex vertex;

    memcpy(&vertex, ring->coordinates + (size_t)i * ring->stride, sizeof vertex);
    return vertex;
}

#endif
