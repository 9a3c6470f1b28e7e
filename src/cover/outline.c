#include "cover/outline.h"

#include "base/sort.h"

enum {
    RUN_EDGES = 8,
    MAX_DEPTH = 64,
};

double ring_area(const Ring *ring)
{
    Vertex origin = ring_vertex(ring, 0);
    double twice = 0;

    for (int i = 2; i < ring->count; i++) {
        Vertex from = ring_vertex(ring, i - 1);
        Vertex to = ring_vertex(ring, i);

        twice += (from.x - origin.x) * (to.y - origin.y) - (to.x - origin.x) * (from.y - origin.y);
    }
    return twice / 2;
}

static void measure(Outline *outline, const Ring *ring)
{
    for (int i = 1; i < ring->count; i++)
        outline->length += hypot(ring_vertex(ring, i).x - ring_vertex(ring, i - 1).x,
                                 ring_vertex(ring, i).y - ring_vertex(ring, i - 1).y);
    if (ring->is_area)
        outline->area += fabs(ring_area(ring)) * (ring->is_hole ? -1 : 1);
}

Outline outline_create(Arena *arena, const Ring *rings, int count)
{
    Arena *scratch = arena_open(arena->host);
    Box bounds = rings_box(rings, count);
    double scale =
        UINT16_MAX / fmax(fmax(bounds.max_x - bounds.min_x, bounds.max_y - bounds.min_y), 0x1p-500);
    VECTOR(Ring) runs = {0};
    VECTOR(Keyed) order = {0};
    Outline outline = {0};

    for (int ring = 0; ring < count; ring++) {
        measure(&outline, &rings[ring]);
        for (int first = 0; first == 0 || first + 1 < rings[ring].count; first += RUN_EDGES) {
            Ring run = rings[ring];
            Vertex at = ring_vertex(&run, first);

            run.coordinates += (size_t)first * run.stride;
            run.count = LESSER(run.count - first, RUN_EDGES + 1);
            PUSH(scratch, order,
                 (Keyed){key_of_cell((uint64_t)((at.x - bounds.min_x) * scale),
                                     (uint64_t)((at.y - bounds.min_y) * scale)),
                         runs.count});
            PUSH(scratch, runs, run);
            host_work(arena->host, 10 * (int64_t)RUN_EDGES);
        }
    }
    sort_keyed(arena->host, order.items, order.count);
    outline.n_runs = runs.count;
    outline.runs = NEW(arena, Ring, runs.count);
    outline.boxes = NEW(arena, Box, 2 * (int64_t)runs.count);
    for (int i = 0; i < runs.count; i++) {
        outline.runs[i] = runs.items[order.items[i].item];
        outline.boxes[runs.count + i] = rings_box(&outline.runs[i], 1);
    }
    for (int64_t node = runs.count - 1; node > 0; node--) {
        outline.boxes[node] = outline.boxes[2 * node];
        box_extend(&outline.boxes[node], &outline.boxes[2 * node + 1]);
    }
    arena_close(scratch);
    return outline;
}

static double squared_to_box(const Box *box, Vertex point)
{
    double dx = GREATER(GREATER(box->min_x - point.x, point.x - box->max_x), 0);
    double dy = GREATER(GREATER(box->min_y - point.y, point.y - box->max_y), 0);

    return dx * dx + dy * dy;
}

double outline_distance(Host *host, const Outline *outline, Vertex point, double limit)
{
    int stack[MAX_DEPTH];
    int depth = 0;
    double least = limit * limit;
    int64_t work = 0;

    for (stack[depth++] = 1; depth > 0; work += 4) {
        int node = stack[--depth];

        if (squared_to_box(&outline->boxes[node], point) >= least)
            continue;
        if (node < outline->n_runs) {
            int left = 2 * node;
            bool left_is_nearer = squared_to_box(&outline->boxes[left], point) <
                                  squared_to_box(&outline->boxes[left + 1], point);

            stack[depth++] = left + left_is_nearer;
            stack[depth++] = left + !left_is_nearer;
            continue;
        }

        const Ring *run = &outline->runs[node - outline->n_runs];

        for (int i = run->count > 1; i < run->count; i++)
            least = fmin(least, squared_to_edge(point, ring_vertex(run, GREATER(i - 1, 0)),
                                                ring_vertex(run, i)));
        work += 4 * (int64_t)run->count;
    }
    host_work(host, work);
    return least < limit * limit ? sqrt(least) : limit;
}
