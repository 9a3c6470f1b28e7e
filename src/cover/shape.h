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
    bool is_area; /* a shell or a hole, not a line or a point */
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
Box rings_box(const Ring *rings, int count);

/* Moves vertices from the people's coordinate system to that of the sites; to NaN if they have no
 * place in it. */
typedef struct Projection {
    void (*apply)(void *context, Vertex *vertices, int count); /* NULL if they are the same */
    void *context;
} Projection;

static inline Vertex ring_vertex(const Ring *ring, int i)
{
    Vertex vertex;

    memcpy(&vertex, ring->coordinates + (size_t)i * ring->stride, sizeof vertex);
    return vertex;
}

/* The square of the distance from a point to an edge. */
static inline double squared_to_edge(Vertex point, Vertex from, Vertex to)
{
    double x = from.x - point.x;
    double y = from.y - point.y;
    double dx = to.x - from.x;
    double dy = to.y - from.y;
    double length = dx * dx + dy * dy;
    double along = length > 0 ? -(x * dx + y * dy) / length : 0;

    along = LESSER(GREATER(along, 0), 1);
    x += along * dx;
    y += along * dy;
    return x * x + y * y;
}

#endif
