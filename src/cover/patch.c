#include "cover/patch.h"

#include "cover/outline.h"

static const double MAX_PARTS = 4096; /* of one edge */

static int ring_start(const PatchStack *stack, int ring)
{
    return ring > 0 ? stack->ends.items[ring - 1] : 0;
}

/* Measures the rings from `first_ring` to the top. */
static Patch measured(const PatchStack *stack, int first_ring)
{
    Patch patch = {
        .first_ring = first_ring, .n_rings = stack->ends.count - first_ring, .box = box_empty()};
    const Vertex *vertices = stack->vertices.items;
    Vertex base = patch.n_rings > 0 ? vertices[ring_start(stack, first_ring)] : (Vertex){0, 0};
    Vertex moment = {0, 0};

    for (int ring = first_ring; ring < stack->ends.count; ring++) {
        int end = stack->ends.items[ring];

        for (int i = ring_start(stack, ring), before = end - 1; i < end; before = i++) {
            Vertex from = {vertices[before].x - base.x, vertices[before].y - base.y};
            Vertex to = {vertices[i].x - base.x, vertices[i].y - base.y};
            double triangle = (from.x * to.y - to.x * from.y) / 2;

            patch.area += triangle;
            moment = (Vertex){moment.x + triangle * (from.x + to.x),
                              moment.y + triangle * (from.y + to.y)};
            box_include(&patch.box, vertices[i].x, vertices[i].y);
        }
    }
    if (patch.area > 0)
        patch.centroid = (Vertex){
            LESSER(GREATER(base.x + moment.x / 3 / patch.area, patch.box.min_x), patch.box.max_x),
            LESSER(GREATER(base.y + moment.y / 3 / patch.area, patch.box.min_y), patch.box.max_y)};
    host_work(stack->arena->host,
              8 + 4 * (int64_t)(stack->vertices.count - ring_start(stack, first_ring)));
    return patch;
}

/* Adds the edge without its end, in parts short enough to stay straight in any plane. */
static void add_edge(PatchStack *stack, Vertex from, Vertex to)
{
    const Chart *chart = &stack->chart;
    double dx = to.x - from.x;
    double dy = to.y - from.y;

    if (chart->from_degrees && fabs(dx) > 180 && fabs(dx) != 360)
        dx = remainder(dx, 360);

    int n_parts = (int)fmin(ceil((fabs(dx) + fabs(dy)) / chart->longest_edge), MAX_PARTS);

    PUSH(stack->arena, stack->vertices, from);
    for (int i = 1; i < n_parts; i++) {
        double part = (double)i / n_parts;

        PUSH(stack->arena, stack->vertices,
             chart->from_geodesics
                 ? sphere_degrees(sphere_between(sphere_position(from), sphere_position(to), part))
                 : (Vertex){from.x + part * dx, from.y + part * dy});
    }
    host_work(stack->arena->host, 50 * (int64_t)n_parts);
}

static Ring ring_of(const PatchStack *stack, int start, int end)
{
    return (Ring){.coordinates = (const unsigned char *)(stack->vertices.items + start),
                  .count = end - start,
                  .stride = sizeof(Vertex)};
}

static void move_to_plane(PatchStack *stack)
{
    Vertex *vertices = stack->vertices.items;
    Ring all = ring_of(stack, 0, stack->vertices.count);

    if (stack->chart.projection.apply)
        stack->chart.projection.apply(stack->chart.projection.context, vertices, all.count);
    for (int i = 0; i < all.count; i++)
        stack->n_lost += isnan(vertices[i].x) != 0;
    if (stack->n_lost > 0)
        return;
    stack->origin = vertices[0];
    if (stack->chart.to_sphere)
        stack->cap = cap_around(stack->arena->host, &(Shape){.rings = {&all, 1, 1}});
    for (int i = 0; i < all.count; i++) {
        if (stack->chart.to_sphere)
            vertices[i] = cap_equal_area(&stack->cap, sphere_position(vertices[i]));
        else
            vertices[i] =
                (Vertex){vertices[i].x - stack->origin.x, vertices[i].y - stack->origin.y};
        host_work(stack->arena->host, 20);
    }
}

static void orient(PatchStack *stack, int number, bool is_hole)
{
    int start = ring_start(stack, number);
    int end = stack->ends.items[number];
    Ring ring = ring_of(stack, start, end);

    if ((ring_area(&ring) < 0) == is_hole)
        return;
    for (end--; start < end; start++, end--) {
        Vertex swapped = stack->vertices.items[start];

        stack->vertices.items[start] = stack->vertices.items[end];
        stack->vertices.items[end] = swapped;
    }
}

static bool has_area(const Ring *ring)
{
    return ring->is_area && ring->count > 3;
}

Patch patch_lay(PatchStack *stack, const Ring *rings, int count)
{
    stack->vertices.count = stack->ends.count = stack->n_lost = 0;
    for (int ring = 0; ring < count; ring++) {
        if (!has_area(&rings[ring]))
            continue;
        for (int i = 1; i < rings[ring].count; i++)
            add_edge(stack, ring_vertex(&rings[ring], i - 1), ring_vertex(&rings[ring], i));
        PUSH(stack->arena, stack->ends, stack->vertices.count);
    }
    if (stack->ends.count > 0)
        move_to_plane(stack);
    if (stack->n_lost > 0)
        return (Patch){0};
    for (int ring = 0, number = 0; ring < count; ring++)
        if (has_area(&rings[ring]))
            orient(stack, number++, rings[ring].is_hole);
    return measured(stack, 0);
}

/* Sutherland and Hodgman's clipping: the edges that it adds along the cut enclose no area. */
Patch patch_half(PatchStack *stack, const Patch *patch, bool upper)
{
    const Box *box = &patch->box;
    bool across_x = box->max_x - box->min_x >= box->max_y - box->min_y;
    double cut = across_x ? (box->min_x + box->max_x) / 2 : (box->min_y + box->max_y) / 2;
    double sign = upper ? 1 : -1;
    int first_ring = stack->ends.count;

    for (int ring = patch->first_ring; ring < patch->first_ring + patch->n_rings; ring++) {
        int start = ring_start(stack, ring);
        int end = stack->ends.items[ring];
        int count = stack->vertices.count;

        RESERVE(stack->arena, stack->vertices, count + 2 * (int64_t)(end - start));

        Vertex *vertices = stack->vertices.items;

        for (int i = start, before = end - 1; i < end; before = i++) {
            Vertex from = vertices[before];
            Vertex to = vertices[i];
            double from_side = sign * ((across_x ? from.x : from.y) - cut);
            double to_side = sign * ((across_x ? to.x : to.y) - cut);

            if ((from_side > 0) != (to_side > 0)) {
                double part = from_side / (from_side - to_side);

                vertices[count++] = across_x ? (Vertex){cut, from.y + part * (to.y - from.y)}
                                             : (Vertex){from.x + part * (to.x - from.x), cut};
            }
            if (to_side > 0)
                vertices[count++] = to;
        }
        if (count > stack->vertices.count + 2) {
            stack->vertices.count = count;
            PUSH(stack->arena, stack->ends, count);
        }
    }
    return measured(stack, first_ring);
}

void patch_drop(PatchStack *stack, const Patch *patch)
{
    stack->ends.count = patch->first_ring;
    stack->vertices.count = ring_start(stack, patch->first_ring);
}
