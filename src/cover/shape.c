#include "cover/shape.h"

#include <math.h>

enum {
    FLAG_Z = 0x01,
    FLAG_M = 0x02,
    FLAG_BOX = 0x04,
    FLAG_GEODETIC = 0x08,
    FLAG_EXTENDED = 0x10, /* in version 2 only */
    FLAG_VERSION_2 = 0x40,
    FLAG_UNKNOWN_VERSION = 0x80,
};

enum {
    TYPE_POINT = 1,
    TYPE_LINE = 2,
    TYPE_POLYGON = 3,
    TYPE_COLLECTION = 7,
    TYPE_ARCS = 8,
    TYPE_POLYHEDRAL_SURFACE = 13,
    TYPE_TRIANGLE = 14,
    TYPE_LAST = 15,
};

typedef struct Parser {
    Arena *arena;
    Shape *shape;
    Bytes rest;
    unsigned char stride;
} Parser;

/* The next bytes, or NULL if there are too few. */
static inline const unsigned char *take(Parser *parser, uint64_t size)
{
    const unsigned char *data = parser->rest.data;

    if (size > parser->rest.size) {
        parser->shape->kind = SHAPE_MALFORMED;
        return NULL;
    }
    parser->rest = (Bytes){data + size, parser->rest.size - size};
    return data;
}

static inline uint32_t word_at(const unsigned char *words, uint32_t i)
{
    uint32_t word = 0;

    memcpy(&word, words + (size_t)i * sizeof word, sizeof word);
    return word;
}

static inline void add_ring(Parser *parser, ShapeKind kind, uint32_t count, bool is_hole)
{
    Shape *shape = parser->shape;
    Ring ring = {take(parser, (uint64_t)count * parser->stride), (int)count, parser->stride,
                 is_hole, kind == SHAPE_POLYGONS};

    if (!ring.coordinates || count == 0 || shape->kind >= SHAPE_NOT_FINITE)
        return;
    shape->kind = shape->kind == SHAPE_EMPTY || shape->kind == kind ? kind : SHAPE_OTHER;
    for (int i = 0; i < ring.count; i++) {
        Vertex vertex = ring_vertex(&ring, i);

        if (!(fabs(vertex.x) <= MAX_COORDINATE && fabs(vertex.y) <= MAX_COORDINATE))
            shape->kind = SHAPE_NOT_FINITE;
        box_include(&shape->box, vertex.x, vertex.y);
    }
    shape->dimension = GREATER(shape->dimension, (int)kind - SHAPE_POINTS);
    PUSH(parser->arena, shape->rings, ring);
    host_work(parser->arena->host, ring.count);
}

static void add_polygon(Parser *parser, uint32_t n_rings)
{
    const unsigned char *counts = take(parser, ((uint64_t)n_rings + n_rings % 2) * 4);

    for (uint32_t i = 0; counts && i < n_rings; i++)
        add_ring(parser, SHAPE_POLYGONS, word_at(counts, i), i > 0);
}

static inline bool read_header(Parser *parser)
{
    const unsigned char *header = take(parser, 4);

    if (!header || header[3] & FLAG_UNKNOWN_VERSION)
        return false;

    int flags = header[3];
    int srid = (header[0] << 16 | header[1] << 8 | header[2]) & 0x1fffff;
    size_t n_dimensions = 2 + !!(flags & FLAG_Z) + !!(flags & FLAG_M);
    size_t skipped = flags & FLAG_VERSION_2 && flags & FLAG_EXTENDED ? 8 : 0;

    if (flags & FLAG_BOX)
        skipped += 2 * sizeof(float) * (flags & FLAG_GEODETIC ? 3 : n_dimensions);
    parser->shape->srid = srid & 0x100000 ? 0 : srid;
    parser->stride = (unsigned char)(n_dimensions * sizeof(double));
    return take(parser, skipped) && parser->rest.size > 0;
}

void shape_parse(Arena *arena, Bytes bytes, Shape *shape)
{
    Parser parser = {.arena = arena, .shape = shape, .rest = bytes};

    *shape = (Shape){.box = box_empty(), .rings = shape->rings};
    shape->rings.count = 0;
    if (!read_header(&parser))
        shape->kind = SHAPE_MALFORMED;

    /* A collection's parts simply follow it, so nesting needs no recursion. */
    while (parser.rest.size > 0 && shape->kind != SHAPE_MALFORMED) {
        const unsigned char *part = take(&parser, 8);
        uint32_t type = part ? word_at(part, 0) : 0;
        uint32_t count = part ? word_at(part, 1) : 0;

        if (shape->type == 0)
            shape->type = type;
        if (type == 0 || type > TYPE_LAST || (type == TYPE_POINT && count > 1))
            shape->kind = SHAPE_MALFORMED;
        else if (type == TYPE_POINT)
            add_ring(&parser, SHAPE_POINTS, count, false);
        else if (type == TYPE_POLYGON)
            add_polygon(&parser, count);
        else if (type == TYPE_LINE || type == TYPE_ARCS || type == TYPE_TRIANGLE)
            add_ring(&parser, SHAPE_LINES, count, false);
        if (type > TYPE_COLLECTION) {
            shape->has_arcs |= type == TYPE_ARCS;
            shape->has_curve_type |= type < TYPE_POLYHEDRAL_SURFACE;
            shape->has_facets |= type >= TYPE_POLYHEDRAL_SURFACE;
        }
    }
    /* The rings of a curve polygon or a triangle are stored as lines. */
    if ((shape->kind == SHAPE_LINES && (shape->has_curve_type || shape->has_facets)) ||
        (shape->kind == SHAPE_POLYGONS && shape->type == TYPE_POLYHEDRAL_SURFACE))
        shape->kind = SHAPE_OTHER;
}

bool shape_is_collection(const Shape *shape)
{
    return shape->type == TYPE_COLLECTION;
}

const char *shape_type_name(const Shape *shape)
{
    static const char *const NAMES[TYPE_LAST + 1] = {"geometry",       "Point",
                                                     "LineString",     "Polygon",
                                                     "MultiPoint",     "MultiLineString",
                                                     "MultiPolygon",   "GeometryCollection",
                                                     "CircularString", "CompoundCurve",
                                                     "CurvePolygon",   "MultiCurve",
                                                     "MultiSurface",   "PolyhedralSurface",
                                                     "Triangle",       "Tin"};

    return NAMES[shape->type <= TYPE_LAST ? shape->type : 0];
}

Box rings_box(const Ring *rings, int count)
{
    Box box = box_empty();

    for (int ring = 0; ring < count; ring++) {
        for (int i = 0; i < rings[ring].count; i++) {
            Vertex vertex = ring_vertex(&rings[ring], i);

            box_include(&box, vertex.x, vertex.y);
        }
    }
    return box;
}
