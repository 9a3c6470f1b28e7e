#include "cover/layout.h"

#include <math.h>

#include "base/sort.h"
#include "cover/polygon.h"

Position layout_position(const Layout *layout, Vertex point)
{
    if (!layout->cap)
        return (Position){point.x, point.y, 0};
    return cap_view(&layout->overlook, sphere_position(point));
}

static Layout layout_allocate(Arena *arena, int count, bool geodetic)
{
    return (Layout){.count = count,
                    .centre = NEW_ZEROED(arena, Position, count),
                    .box = NEW(arena, Box, count),
                    .fills_box = NEW_ZEROED(arena, bool, count),
                    .cap = geodetic ? NEW(arena, Cap, count) : NULL};
}

static void measure(Arena *scratch, const Bytes *values, Layout *layout)
{
    Shape shape = {0};

    for (int i = 0; i < layout->count; i++) {
        shape_parse(scratch, values[i], &shape);
        if (layout->cap) {
            layout->cap[i] = cap_around(scratch->host, &shape);
            continue;
        }

        Box box = layout->box[i] = shape.box;

        layout->centre[i] = (Position){(box.min_x + box.max_x) / 2, (box.min_y + box.max_y) / 2, 0};
        layout->fills_box[i] = shape.kind == SHAPE_POLYGONS &&
                               rings_are_rectangle(shape.rings.items, shape.rings.count, &box);
        host_work(scratch->host, 20);
    }
    if (!layout->cap)
        return;
    layout->overlook = cap_overlooking(layout->cap, layout->count);
    for (int i = 0; i < layout->count; i++) {
        Position at = layout->centre[i] = cap_view(&layout->overlook, layout->cap[i].centre);
        double reach = layout->cap[i].reach;

        layout->box[i] = (Box){at.x - reach, at.y - reach, at.x + reach, at.y + reach};
    }
}

uint64_t layout_key(const Layout *layout, Position position)
{
    double x = (position.x - layout->corner.x) * layout->scale;
    double y = (position.y - layout->corner.y) * layout->scale;

    return key_of_cell((uint64_t)LESSER(GREATER(x, 0), UINT16_MAX),
                       (uint64_t)LESSER(GREATER(y, 0), UINT16_MAX));
}

static void sort_along_z_curve(Arena *scratch, const Position *centre, Layout *layout)
{
    Keyed *entries = NEW(scratch, Keyed, layout->count);
    Box bounds = box_empty();

    for (int i = 0; i < layout->count; i++)
        box_include(&bounds, centre[i].x, centre[i].y);

    double extent = fmax(bounds.max_x - bounds.min_x, bounds.max_y - bounds.min_y);

    layout->corner = (Vertex){bounds.min_x, bounds.min_y};
    layout->scale = UINT16_MAX / fmax(extent, 0x1p-500);
    for (int i = 0; i < layout->count; i++)
        entries[i] = (Keyed){layout_key(layout, centre[i]), i};
    sort_into(scratch->host, entries, layout->count, layout->rank);
}

Layout layout_create(Arena *arena, const Bytes *values, int count, bool geodetic)
{
    Layout layout = layout_allocate(arena, count, geodetic);

    layout.rank = ints_ascending(arena, count);
    if (!values)
        return layout;

    Arena *scratch = arena_open(arena->host);
    Layout by_id = layout_allocate(scratch, count, geodetic);

    measure(scratch, values, &by_id);
    sort_along_z_curve(scratch, by_id.centre, &layout);
    layout.overlook = by_id.overlook;
    for (int site = 0; site < count; site++) {
        int rank = layout.rank[site];

        layout.centre[site] = by_id.centre[rank];
        layout.box[site] = by_id.box[rank];
        layout.fills_box[site] = by_id.fills_box[rank];
        if (layout.cap && by_id.cap)
            layout.cap[site] = by_id.cap[rank];
        host_work(arena->host, 8);
    }
    arena_close(scratch);
    return layout;
}
