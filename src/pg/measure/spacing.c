#include "pg/measure/spacing.h"

#include <math.h>

#include "utils/memutils.h"

#include "base/sort.h"
#include "cover/patch.h"

/* On any likely spheroid, a distance is within this part of the same angle along the equator. */
static const double FLATTENING_MARGIN = 0.02;
static const double ROUNDING_MARGIN = 1e-12;
/* What a pair may fall short by: a part of the coordinates; or on the spheroid, metres and a part
 * of the distance. */
static const double FLAT_ROUNDING = 1e-13;
static const double GEODETIC_ROUNDING = 1e-5;
static const double GEODESIC_ROUNDING = 1e-9;
static const double MOST_ROUNDING =
    1e-6; /* of the distance, so that a tiny one still parts two sites on one spot */

enum {
    CENTROID_WORK = 500,
    GEODESIC_WORK = 1000,
    KNOWN_PAIRS = 1 << 16,
};

/* A verdict on two sites; a search asks about the same few pairs again and again. */
typedef struct Pair {
    int a, b;
    bool too_close;
} Pair;

typedef struct Ruler {
    Call *call;
    Space space;
    double *min_distance; /* of each site */
    Vertex *centroid;
    Pair *known; /* on the sphere only */
} Ruler;

static bool measure_pair(void *context, int a, int b)
{
    Ruler *ruler = context;
    Pair *pair = ruler->known ? &ruler->known[hash_step(hash_step(0, a), b) % KNOWN_PAIRS] : NULL;

    if (pair && pair->a == a && pair->b == b)
        return pair->too_close;

    bool too_close =
        postgis_distance(ruler->call->postgis, ruler->space, ruler->centroid[a],
                         ruler->centroid[b]) < fmax(ruler->min_distance[a], ruler->min_distance[b]);

    if (pair) {
        *pair = (Pair){a, b, too_close};
        host_work(&ruler->call->host, GEODESIC_WORK);
    }
    return too_close;
}

/* PostGIS's own is far off for a geography that is concave, or has holes or parts. False if it has
 * no area. */
static bool find_middle(PatchStack *stack, const Shape *shape, Vertex *centroid)
{
    Patch patch = patch_lay(stack, shape->rings.items, shape->rings.count);

    if (patch.area > 0)
        *centroid = sphere_degrees(patch_position(stack, patch.centroid));
    return patch.area > 0;
}

Vertex *spacing_centroids(Sites *sites, const Layout *layout)
{
    Call *call = sites->call;
    Vertex *centroid = NEW(call->arena, Vertex, layout->count);
    MemoryContext outer = MemoryContextSwitchTo(call->row_context);
    PatchStack stack = {
        .arena = call->arena,
        .chart = {
            .from_degrees = true, .from_geodesics = true, .longest_edge = 0.05, .to_sphere = true}};
    Shape shape = {0};

    for (int site = 0; site < layout->count; site++) {
        int rank = layout->rank[site];

        sites_shape(sites, rank, &shape);
        if (shape.kind == SHAPE_POINTS && shape.rings.count == 1) {
            centroid[site] = ring_vertex(shape.rings.items, 0);
            host_work(&call->host, 10);
            continue;
        }
        if (sites->space.geodetic && find_middle(&stack, &shape, &centroid[site]))
            continue;
        shape_parse(call->arena,
                    postgis_bytes(postgis_centroid(call->postgis, sites->space,
                                                   sites->rows.items[rank].geometry, &shape)),
                    &shape);
        if (shape.kind != SHAPE_POINTS)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("%s %s has no centroid", sites->noun, sites_key(sites, rank)),
                    errhint("Repair it with ST_MakeValid, or leave it out."));
        centroid[site] = ring_vertex(shape.rings.items, 0);
        MemoryContextReset(call->row_context);
        host_work(&call->host, CENTROID_WORK);
    }
    MemoryContextSwitchTo(outer);
    return centroid;
}

/* The straight line through the unit sphere between points this angle apart. */
static double chord(double angle)
{
    return angle < M_PI ? 2 * sin(angle / 2) : 2 + ROUNDING_MARGIN;
}

/* `degree` is the length of one along the equator, or 0 on a map. */
static Clearance clearance_of(double distance, double farthest, double degree)
{
    /* Any distance beyond the whole map means the same, and must not overflow. */
    double low = fmin(distance, 8 * farthest + 1);
    double high = low;

    if (degree > 0) {
        low = chord(distance / degree * (M_PI / 180) * (1 - FLATTENING_MARGIN));
        high = chord(distance / degree * (M_PI / 180) * (1 + FLATTENING_MARGIN));
    }

    double rounding = (high + farthest) * ROUNDING_MARGIN;

    return distance > 0 ? (Clearance){fmax(low - rounding, 0), high + rounding} : NO_CLEARANCE;
}

const Spacing *spacing_create(Sites *sites, const Layout *layout)
{
    Call *call = sites->call;
    Ruler *ruler = NEW(call->arena, Ruler, 1);
    Spacing *spacing = NEW(call->arena, Spacing, 1);
    Position *position = NEW(call->arena, Position, layout->count);
    bool is_geodetic = sites->space.geodetic;
    double degree =
        is_geodetic ? postgis_distance(call->postgis, sites->space, (Vertex){0, 0}, (Vertex){1, 0})
                    : 0;
    double farthest = 0;
    double least = INFINITY;
    double most = 0;

    *ruler = (Ruler){call, sites->space, NEW(call->arena, double, layout->count),
                     spacing_centroids(sites, layout),
                     is_geodetic ? NEW_ZEROED(call->arena, Pair, KNOWN_PAIRS) : NULL};
    for (int site = 0; site < layout->count; site++) {
        position[site] = layout_position(layout, ruler->centroid[site]);
        farthest = fmax(farthest, fmax(fabs(position[site].x), fabs(position[site].y)));
    }
    for (int site = 0; site < layout->count; site++) {
        double distance = sites_distance(sites, layout->rank[site]) / sites->unit;

        ruler->min_distance[site] = distance -= fmin(
            MOST_ROUNDING * distance, is_geodetic ? GEODETIC_ROUNDING + GEODESIC_ROUNDING * distance
                                                  : FLAT_ROUNDING * farthest);
        least = fmin(least, distance);
        most = fmax(most, distance);
    }

    Clearance *own = least < most ? NEW(call->arena, Clearance, layout->count) : NULL;

    for (int site = 0; site < layout->count && own; site++)
        own[site] = clearance_of(ruler->min_distance[site], farthest, degree);
    *spacing = (Spacing){position, clearance_of(least, farthest, degree), own, measure_pair, ruler};
    return spacing;
}
