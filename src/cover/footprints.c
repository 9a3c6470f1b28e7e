#include "cover/footprints.h"

#include "cover/polygon.h"

/* Each is well above the tolerance that PostGIS itself applies. */
static const double PLANE_TOLERANCE = 1e-11;
static const double SPHERE_TOLERANCE = 1e-8;

enum {
    REFEREE_WORK = 1000,
};

struct Footprints {
    Host *host;
    const Layout *layout;
    Referee referee;
    BoxIndex *index;
    Polygon *polygons; /* for the sites that do not fill their box; NULL if all do */
};

Footprints *footprints_create(Arena *arena, const Layout *layout, const Bytes *values,
                              Referee referee)
{
    Footprints *footprints = NEW(arena, Footprints, 1);
    Shape shape = {0};

    *footprints = (Footprints){.host = arena->host,
                               .layout = layout,
                               .referee = referee,
                               .index = box_index_create(arena, layout->box, layout->count)};
    for (int site = 0; site < layout->count; site++) {
        const Cap *cap = layout->cap ? &layout->cap[site] : NULL;

        if (layout->fills_box[site])
            continue;
        if (!footprints->polygons)
            footprints->polygons = NEW(arena, Polygon, layout->count);
        if (cap && !cap_is_flat(cap))
            continue;
        shape_parse(arena, values[layout->rank[site]], &shape);
        if (cap)
            cap_project_rings(arena, cap, &shape);
        footprints->polygons[site] = polygon_create(arena, shape.rings.items, shape.rings.count,
                                                    cap ? SPHERE_TOLERANCE : PLANE_TOLERANCE);
    }
    return footprints;
}

static Location locate_on_sphere(const Footprints *footprints, int site, Position position)
{
    const Cap *cap = &footprints->layout->cap[site];

    if (!cap_holds(cap, position))
        return LOCATION_OUTSIDE;
    if (!cap_is_flat(cap))
        return LOCATION_ON_EDGE;
    return polygon_locate(footprints->host, &footprints->polygons[site],
                          cap_project(cap, position));
}

void footprints_prefetch(const Footprints *footprints, Vertex point)
{
    if (!footprints->layout->cap)
        box_index_prefetch(footprints->index, point.x, point.y);
}

int footprints_find(const Footprints *footprints, Vertex point, int *found)
{
    const Layout *layout = footprints->layout;
    const Referee *referee = &footprints->referee;
    Position position = layout->cap ? sphere_position(point) : (Position){point.x, point.y, 0};
    Position seen = layout->cap ? cap_view(&layout->overlook, position) : position;
    int n_boxes = box_index_find(footprints->index, seen.x, seen.y, found);
    int count = 0;

    if (!footprints->polygons)
        return n_boxes;
    for (int i = 0; i < n_boxes; i++) {
        int site = found[i];
        Location location = LOCATION_INSIDE;

        if (layout->cap)
            location = locate_on_sphere(footprints, site, position);
        else if (!layout->fills_box[site])
            location = polygon_locate(footprints->host, &footprints->polygons[site], point);
        if (location == LOCATION_ON_EDGE) {
            host_work(footprints->host, REFEREE_WORK);
            location = referee->intersects(referee->context, layout->rank[site], point)
                           ? LOCATION_INSIDE
                           : LOCATION_OUTSIDE;
        }
        found[count] = site;
        count += location == LOCATION_INSIDE;
    }
    return count;
}
