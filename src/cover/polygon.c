#include "cover/polygon.h"

#include <math.h>

#include "cover/ring_grid.h"

enum {
    SHORT_RING = 64, /* edges; testing them all beats an index */
    FEW_RINGS = 4,
    SLABS_PER_EDGE = 4, /* at most, on average */
};

/* A long ring's edges, listed by the horizontal bands that they cross. */
typedef struct Slabs {
    double bottom, per_unit;
    Lists edges;
} Slabs;

bool rings_are_rectangle(const Ring *rings, int count, const Box *box)
{
    double middle = (box->min_y + box->max_y) / 2;
    int winding = 0;

    if (count != 1 || !(box->min_x < box->max_x))
        return false;
    for (int i = 0; i < rings->count; i++) {
        Vertex from = ring_vertex(rings, i);
        Vertex to = ring_vertex(rings, i + 1 < rings->count ? i + 1 : 0);
        bool upright = from.x == to.x && (from.x == box->min_x || from.x == box->max_x);
        bool level = from.y == to.y && (from.y == box->min_y || from.y == box->max_y);

        if (!upright && !level)
            return false;
        if (from.x == box->max_x)
            winding += (to.y > middle) - (from.y > middle);
    }
    /* Edges along the box may still double back, and enclose nothing. */
    return winding != 0;
}

static int slab_of(const Slabs *slabs, double y)
{
    double slab = (y - slabs->bottom) * slabs->per_unit;

    return (int)fmin(fmax(slab, 0), slabs->edges.count - 1);
}

static Slabs index_ring(Arena *arena, const Ring *ring, double tolerance)
{
    Arena *scratch = arena_open(arena->host);
    Box box = rings_box(ring, 1);
    int n_edges = ring->count - 1;
    double travel = tolerance;
    ListsBuilder slabs_of = {0};

    for (int i = 0; i < n_edges; i++)
        travel += fabs(ring_vertex(ring, i + 1).y - ring_vertex(ring, i).y) + 2 * tolerance;

    /* A ring that zigzags gets fewer, taller slabs. */
    double height = box.max_y - box.min_y + tolerance;
    int n_slabs = (int)fmin(n_edges, 1 + (SLABS_PER_EDGE - 2) * (n_edges * height / travel));
    Slabs slabs = {.bottom = box.min_y, .per_unit = n_slabs / height, .edges.count = n_slabs};

    for (int i = 0; i < n_edges; i++) {
        double from = ring_vertex(ring, i).y;
        double to = ring_vertex(ring, i + 1).y;
        int last = slab_of(&slabs, fmax(from, to) + tolerance);

        for (int slab = slab_of(&slabs, fmin(from, to) - tolerance); slab <= last; slab++)
            PUSH(scratch, slabs_of.items, slab);
        lists_end(scratch, &slabs_of);
        host_work(arena->host, 12);
    }

    Lists lists = lists_built(scratch, &slabs_of);

    slabs.edges = lists_transpose(arena, &lists, n_slabs, NULL);
    arena_close(scratch);
    return slabs;
}

/* Adds the edge's part of the winding number; false if the point is too near it. */
static inline bool wind(const Ring *ring, int edge, Vertex point, double tolerance, int *winding)
{
    Vertex from = ring_vertex(ring, edge);
    Vertex to = ring_vertex(ring, edge + 1);

    if (point.y < LESSER(from.y, to.y) - tolerance || point.y > GREATER(from.y, to.y) + tolerance ||
        point.x > GREATER(from.x, to.x) + tolerance)
        return true;

    double dx = to.x - from.x;
    double dy = to.y - from.y;
    double side = dx * (point.y - from.y) - (point.x - from.x) * dy;

    if (point.x >= LESSER(from.x, to.x) - tolerance &&
        fabs(side) <= tolerance * (fabs(dx) + fabs(dy)))
        return false;
    *winding += (from.y <= point.y && point.y < to.y && side > 0) -
                (to.y <= point.y && point.y < from.y && side < 0);
    return true;
}

static Location locate_in_ring(Host *host, const Polygon *polygon, int number, Vertex point)
{
    const Ring *ring = &polygon->rings[number];
    const Slabs *slabs = ring->count > SHORT_RING ? &polygon->slabs[number] : NULL;
    int slab = slabs ? slab_of(slabs, point.y) : 0;
    int count = slabs ? list_size(&slabs->edges, slab) : ring->count - 1;
    const int *edges = slabs ? list_items(&slabs->edges, slab) : NULL;
    int winding = 0;

    host_work(host, 1 + count);
    for (int i = 0; i < count; i++)
        if (!wind(ring, edges ? edges[i] : i, point, polygon->tolerance, &winding))
            return LOCATION_ON_EDGE;
    return winding != 0 ? LOCATION_INSIDE : LOCATION_OUTSIDE;
}

Location polygon_locate_by_edges(Host *host, const Polygon *polygon, Vertex point)
{
    const RingGrid *grid = polygon->grid;
    int count = polygon->n_rings;
    const int *near = grid ? ring_grid_find(grid, point, &count) : NULL;
    bool inside = false;

    for (int i = 0; i < count; i++) {
        int ring = near ? near[i] : i;
        bool is_hole = polygon->rings[ring].is_hole;

        if (inside && !is_hole)
            break;
        if ((!inside && is_hole) ||
            (grid && !boxes_meet(&grid->boxes[ring], &(Box){point.x, point.y, point.x, point.y})))
            continue;

        Location location = locate_in_ring(host, polygon, ring, point);

        if (location == LOCATION_ON_EDGE)
            return location;
        inside = (location == LOCATION_INSIDE) != is_hole;
    }
    host_work(host, count);
    return inside ? LOCATION_INSIDE : LOCATION_OUTSIDE;
}

static void measure_circles(Host *host, Polygon *polygon)
{
    double nearest = INFINITY;
    double farthest = 0;

    for (int number = 0; number < polygon->n_rings; number++) {
        const Ring *ring = &polygon->rings[number];

        for (int i = 0; i < ring->count; i++) {
            Vertex from = ring_vertex(ring, i);
            Vertex to = ring_vertex(ring, i + 1 < ring->count ? i + 1 : 0);
            double x = from.x - polygon->centre.x;
            double y = from.y - polygon->centre.y;
            double to_edge = squared_to_edge(polygon->centre, from, to);

            farthest = GREATER(farthest, x * x + y * y);
            nearest = LESSER(nearest, to_edge);
        }
        host_work(host, 4 * (int64_t)ring->count);
    }
    nearest = fmax(sqrt(nearest) - 4 * polygon->tolerance, 0);
    farthest = sqrt(farthest) + 4 * polygon->tolerance;
    polygon->core = polygon_locate_by_edges(host, polygon, polygon->centre);
    polygon->inner = nearest * nearest;
    polygon->outer = farthest * farthest;
}

Polygon polygon_create(Arena *arena, const Ring *rings, int count, double least_tolerance)
{
    Box box = rings_box(rings, count);
    double magnitude = fmax(fmax(-box.min_x, box.max_x), fmax(-box.min_y, box.max_y));
    Polygon polygon = {.centre = {(box.min_x + box.max_x) / 2, (box.min_y + box.max_y) / 2},
                       .tolerance = least_tolerance + magnitude * 0x1p-42,
                       .rings = NEW(arena, Ring, count)};

    for (int ring = 0; ring < count; ring++) {
        if (!rings[ring].is_area)
            continue;
        polygon.rings[polygon.n_rings++] = rings[ring];
        if (rings[ring].count <= SHORT_RING)
            continue;
        if (!polygon.slabs)
            polygon.slabs = NEW(arena, Slabs, count);
        polygon.slabs[polygon.n_rings - 1] = index_ring(arena, &rings[ring], polygon.tolerance);
    }
    if (polygon.n_rings > FEW_RINGS)
        polygon.grid = ring_grid_create(arena, polygon.rings, polygon.n_rings, polygon.tolerance);
    measure_circles(arena->host, &polygon);
    return polygon;
}
