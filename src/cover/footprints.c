#include "cover/footprints.h"

#include "cover/outline.h"
#include "cover/polygon.h"

/* Each is well above the tolerance that PostGIS itself applies. */
static const double PLANE_TOLERANCE = 1e-11;
static const double SPHERE_TOLERANCE = 1e-8;
static const double WIDEST_ANGLE = 0.5; /* at which a plane still estimates distances */

enum {
    REFEREE_WORK = 1000,
};

/* How distances from one site are estimated. */
typedef struct Gauge {
    Vertex scale; /* from the plane that touches the unit sphere to the spheroid's units */
    double error,
        tolerance; /* a part of the distance, which is 1 if there is no estimate; and a length */
    bool is_point;
} Gauge;

static inline Reach reach_of(const Footprints *footprints, int site)
{
    Reach reach = footprints->reach;

    reach.radius = reach.radii ? reach.radii[site] : reach.radius;
    return reach;
}

/* A meridian curves most at the equator, so no length spans a wider angle than there. */
static double widest_angle(const Reach *reach)
{
    return reach->radius / spheroid_scale(&reach->spheroid, 0).y;
}

static Gauge gauge_for(const Footprints *footprints, int site, const Shape *shape)
{
    const Layout *layout = footprints->layout;
    const Spheroid *spheroid = &footprints->reach.spheroid;
    const Box *box = &footprints->box[site];
    Gauge gauge = {.scale = {1, 1},
                   .is_point = shape->kind == SHAPE_POINTS && shape->rings.count == 1};

    if (!layout->cap) {
        gauge.tolerance =
            PLANE_TOLERANCE +
            fmax(fmax(-box->min_x, box->max_x), fmax(-box->min_y, box->max_y)) * 0x1p-42;
        return gauge;
    }

    Reach reach = reach_of(footprints, site);
    double angle = layout->cap[site].reach + widest_angle(&reach);

    gauge.scale = spheroid_scale(spheroid, layout->cap[site].centre.z);
    gauge.tolerance = spheroid->radius * (gauge.is_point ? PLANE_TOLERANCE : SPHERE_TOLERANCE);
    /* PostGIS finds a shape's nearest point on the sphere, which may not be that on the spheroid.
     */
    gauge.error = 2 * angle * angle +
                  spheroid->squared_eccentricity * (5 * angle + (gauge.is_point ? 0 : 1.1)) + 1e-7;
    if (angle > WIDEST_ANGLE && (footprints->reach.radius > 0 || !cap_is_flat(&layout->cap[site])))
        gauge.error = 1;
    else
        gauge.error = fmin(gauge.error, 0.9);
    return gauge;
}

static void build_site(Footprints *footprints, int site, Shape *shape)
{
    Arena *arena = footprints->arena;
    const Layout *layout = footprints->layout;
    const Cap *cap = layout->cap ? &layout->cap[site] : NULL;

    shape_parse(arena, footprints->values[layout->rank[site]], shape);

    Gauge gauge = gauge_for(footprints, site, shape);

    if (footprints->gauges)
        footprints->gauges[site] = gauge;
    if (gauge.is_point || gauge.error == 1)
        return;
    if (cap)
        cap_project_rings(arena, cap, gauge.scale, shape);
    if (!footprints->polygons)
        footprints->polygons = NEW_ZEROED(arena, Polygon, layout->count);
    if (shape->dimension == 2 && !footprints->polygons[site].rings)
        footprints->polygons[site] = polygon_create(arena, shape->rings.items, shape->rings.count,
                                                    cap ? gauge.tolerance : PLANE_TOLERANCE);
    if (footprints->outlines)
        footprints->outlines[site] = outline_create(arena, shape->rings.items, shape->rings.count);
}

static void build_sites(Footprints *footprints, bool with_distances)
{
    const Layout *layout = footprints->layout;
    Shape shape = {0};

    if (!footprints->gauges && (with_distances || layout->cap))
        footprints->gauges = NEW(footprints->arena, Gauge, layout->count);
    if (with_distances)
        footprints->outlines = NEW_ZEROED(footprints->arena, Outline, layout->count);
    for (int site = 0; site < layout->count; site++)
        if (with_distances || !layout->fills_box[site])
            build_site(footprints, site, &shape);
}

Footprints *footprints_create(Arena *arena, const Layout *layout, const Bytes *values, Reach reach,
                              Referee referee)
{
    Footprints *footprints = NEW(arena, Footprints, 1);

    *footprints = (Footprints){.arena = arena,
                               .layout = layout,
                               .values = values,
                               .reach = reach,
                               .referee = referee,
                               .box = layout->box};
    if (reach.radius > 0) {
        Box *boxes = NEW(arena, Box, layout->count);

        for (int site = 0; site < layout->count; site++) {
            Reach own = reach_of(footprints, site);

            boxes[site] = box_grown(
                layout->box[site],
                (layout->cap ? fmin(widest_angle(&own), 2) + PLANE_TOLERANCE : own.radius) *
                    (1 + 1e-7));
        }
        footprints->box = boxes;
    }
    footprints->index = box_index_create(arena, footprints->box, layout->count);
    build_sites(footprints, reach.radius > 0);
    return footprints;
}

static inline int ring_at(const Reach *reach, double distance)
{
    if (distance > reach->radius)
        return reach->n_rings;
    if (reach->n_rings == 1 || distance <= 0)
        return 0;

    int ring = (int)(distance / reach->radius * reach->n_rings);

    return LESSER(ring, reach->n_rings - 1);
}

static inline double ring_edge(const Reach *reach, int ring)
{
    return ring + 1 == reach->n_rings ? reach->radius : reach->radius * (ring + 1) / reach->n_rings;
}

/* The first of these rings that the referee finds the point within, or else `last`. */
static int ask_referee(const Footprints *footprints, int site, Vertex point, int ring, int last)
{
    const Referee *referee = &footprints->referee;
    Reach reach = reach_of(footprints, site);

    for (; ring < last; ring++) {
        host_work(footprints->arena->host, REFEREE_WORK);
        if (referee->within(referee->context, footprints->layout->rank[site], point,
                            ring_edge(&reach, ring)))
            break;
    }
    return ring;
}

/* Puts the position in the site's own plane. False if it is a quarter of the globe away. */
static inline bool to_plane(const Footprints *footprints, int site, Position position,
                            Vertex *local)
{
    if (!footprints->gauges || !footprints->layout->cap) {
        *local = (Vertex){position.x, position.y};
        return true;
    }

    Position seen = cap_view(&footprints->layout->cap[site], position);
    Vertex scale = footprints->gauges[site].scale;

    *local = (Vertex){seen.x * scale.x / seen.z, seen.y * scale.y / seen.z};
    return seen.z > 0.01;
}

static inline Location locate(const Footprints *footprints, int site, Vertex local)
{
    if (!footprints->polygons || !footprints->polygons[site].rings)
        return LOCATION_OUTSIDE;
    return polygon_locate(footprints->arena->host, &footprints->polygons[site], local);
}

/* The estimate, or enough to be surely beyond `limit`. */
static inline double estimate(const Footprints *footprints, int site, Vertex local, double limit)
{
    const Gauge *gauge = &footprints->gauges[site];
    Position centre = footprints->layout->cap ? (Position){0} : footprints->layout->centre[site];

    if (gauge->is_point)
        return sqrt((local.x - centre.x) * (local.x - centre.x) +
                    (local.y - centre.y) * (local.y - centre.y));
    return outline_distance(footprints->arena->host, &footprints->outlines[site], local,
                            (limit + 2 * gauge->tolerance) / (1 - gauge->error));
}

/* Returns the first ring that the position may be in, and gives the last. */
static inline int ring_range(const Footprints *footprints, int site, Position position, int *last)
{
    const Reach own = reach_of(footprints, site);
    const Reach *reach = &own;
    const Gauge *gauge = footprints->gauges ? &footprints->gauges[site] : NULL;
    Vertex local;

    *last = reach->n_rings;
    if (gauge && gauge->error == 1)
        return 0;
    if (!to_plane(footprints, site, position, &local))
        return *last;

    Location location = locate(footprints, site, local);

    if (location == LOCATION_INSIDE)
        return *last = 0;
    if (footprints->reach.radius == 0 || !gauge)
        return location == LOCATION_ON_EDGE ? 0 : *last;

    double distance = estimate(footprints, site, local, reach->radius);
    double doubt = distance * gauge->error + gauge->tolerance;

    *last = ring_at(reach, distance + doubt);
    return ring_at(reach, distance - doubt);
}

int footprints_ring(const Footprints *footprints, int site, Position position)
{
    int last = 0;
    int ring = ring_range(footprints, site, position, &last);

    if (ring == last)
        return ring;
    return ask_referee(footprints, site,
                       footprints->layout->cap ? sphere_degrees(position)
                                               : (Vertex){position.x, position.y},
                       ring, last);
}

void footprints_prefetch(const Footprints *footprints, Vertex point)
{
    if (!footprints->layout->cap)
        box_index_prefetch(footprints->index, point.x, point.y);
}

int footprints_find(const Footprints *footprints, Vertex point, int *found, int *rings)
{
    const Layout *layout = footprints->layout;
    Position position = layout->cap ? sphere_position(point) : (Position){point.x, point.y, 0};
    Position seen = layout->cap ? cap_view(&layout->overlook, position) : position;
    int n_boxes = box_index_find(footprints->index, seen.x, seen.y, found);
    int count = 0;

    /* Rectangles are their boxes, and have one ring, which nobody reads. */
    if (!footprints->polygons && !footprints->gauges)
        return n_boxes;
    for (int i = 0; i < n_boxes; i++) {
        int site = found[i];
        int last = 0;
        int ring = footprints->reach.radius == 0 && layout->fills_box[site]
                       ? 0
                       : ring_range(footprints, site, position, &last);

        if (ring < last)
            ring = ask_referee(footprints, site, point, ring, last);
        found[count] = site;
        rings[count] = ring;
        count += ring < footprints->reach.n_rings;
    }
    return count;
}

/* Twice its area over its outline: the radius of a disc, and half the side of a square. */
static double thickness(const Footprints *footprints, int site)
{
    const Outline *outline = &footprints->outlines[site];

    if (footprints->gauges[site].error == 1)
        return footprints->layout->cap[site].reach * footprints->reach.spheroid.radius / 2;
    return outline->area > 0 ? 2 * outline->area / outline->length : 0;
}

double footprints_measure_edges(Footprints *footprints)
{
    double total = 0;

    if (!footprints->outlines)
        build_sites(footprints, true);
    for (int site = 0; site < footprints->layout->count; site++) {
        Reach reach = reach_of(footprints, site);

        for (int ring = 0; ring < reach.n_rings; ring++) {
            double edge = ring_edge(&reach, ring);
            double radius = edge + thickness(footprints, site);

            total += radius > 0
                         ? (2 * footprints->outlines[site].length + 360 * DEGREE * edge) / radius
                         : 0;
        }
        host_work(footprints->arena->host, footprints->reach.n_rings);
    }
    return total;
}

int footprints_ring_around(const Footprints *footprints, int site, Position position, double slack,
                           double *edge_radius)
{
    const Reach own = reach_of(footprints, site);
    const Reach *reach = &own;
    const Gauge *gauge = &footprints->gauges[site];
    int first = 0;
    Vertex local;

    if (gauge->error < 1 && to_plane(footprints, site, position, &local)) {
        double distance = estimate(footprints, site, local, reach->radius + slack);
        double doubt = distance * gauge->error + gauge->tolerance + slack;

        if (locate(footprints, site, local) == LOCATION_INSIDE)
            distance = -distance;
        first = ring_at(reach, distance - doubt);
        if (first == ring_at(reach, distance + doubt))
            return first;
    } else if (gauge->error < 1 && slack < reach->spheroid.radius / 2) {
        return reach->n_rings;
    }

    double radius = ring_edge(reach, first) + (gauge->is_point ? 0 : thickness(footprints, site));

    /* A polygon without area, and without a radius, covers no part of another. */
    if (radius == 0)
        return reach->n_rings;
    *edge_radius = LESSER(*edge_radius, radius);
    return RING_UNDECIDED;
}

/* By Brunn and Minkowski's inequality, and Steiner's formula. */
double footprints_area(const Footprints *footprints, int site, double *most)
{
    const Outline *outline = &footprints->outlines[site];
    double radius = reach_of(footprints, site).radius;
    double disc = 180 * DEGREE * radius * radius;
    double area = fmax(outline->area, 0);

    *most = 0;
    if (footprints->gauges[site].error > 0.1)
        return 0;
    *most = area + 2 * outline->length * radius + GREATER(outline->n_runs, 1) * disc;
    return area + 2 * sqrt(area * disc) + disc;
}
