#include "cover/carve.h"

#include "cover/outline.h"

enum {
    MAX_DEPTH = 60,
};

typedef struct Carver {
    const Carving *carving;
    PatchStack stack;
    double per_area;
    VECTOR(Vertex) vertices; /* of the part in hand, as the polygon was given */
    VECTOR(Ring) rings;
} Carver;

/* Lambert's cylinder keeps areas, and its rows and columns are parallels and meridians. */
static void to_cylinder(void *context, Vertex *vertices, int count)
{
    (void)context;
    for (int i = 0; i < count; i++) {
        if (i > 0)
            vertices[i].x -= 360 * round((vertices[i].x - vertices[i - 1].x) / 360);
        vertices[i].y = sin(vertices[i].y * DEGREE) / DEGREE;
    }
}

static Vertex as_given(const Carver *carver, Vertex at)
{
    Position on_map = patch_position(&carver->stack, at);

    if (!carver->carving->chart.from_degrees)
        return (Vertex){on_map.x, on_map.y};
    return (Vertex){on_map.x, asin(fmin(fmax(on_map.y * DEGREE, -1), 1)) / DEGREE};
}

/* Closes the patch's rings, and moves them so far west. */
static void list_rings(Carver *carver, const Patch *patch, double shift)
{
    const PatchStack *stack = &carver->stack;
    int start = patch->first_ring > 0 ? stack->ends.items[patch->first_ring - 1] : 0;

    carver->vertices.count = carver->rings.count = 0;
    RESERVE(stack->arena, carver->vertices,
            (int64_t)stack->vertices.count - start + patch->n_rings);
    for (int number = patch->first_ring; number < patch->first_ring + patch->n_rings; number++) {
        int size = stack->ends.items[number] - start;
        Vertex *own = carver->vertices.items + carver->vertices.count;
        Ring ring = {(const unsigned char *)own, size + 1, sizeof(Vertex), false, true};

        for (int i = 0; i <= size; i++) {
            own[i] = as_given(carver, stack->vertices.items[start + i % size]);
            own[i].x -= shift;
        }
        ring.is_hole = ring_area(&ring) < 0;
        PUSH(stack->arena, carver->rings, ring);
        carver->vertices.count += ring.count;
        start += size;
        host_work(stack->arena->host, 20 * (int64_t)size);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): to MAX_DEPTH at most */
static void cut(Carver *carver, const Patch *patch, int depth)
{
    const Carving *carving = carver->carving;
    Vertex low = as_given(carver, (Vertex){patch->box.min_x, patch->box.min_y});
    Vertex high = as_given(carver, (Vertex){patch->box.max_x, patch->box.max_y});
    double shift = carving->chart.from_degrees ? 360 * round((low.x + high.x) / 720) : 0;
    double size = fmax(high.x - low.x, high.y - low.y);

    if (!carving->is_near(carving->context, &(Box){low.x - shift, low.y, high.x - shift, high.y}))
        return;
    if (size <= carving->widest) {
        list_rings(carver, patch, shift);
        if (carving->take(carving->context, carver->rings.items, carver->rings.count,
                          carver->per_area * patch->area) != LIES_PARTLY_OFF_MAP)
            return;
    }
    for (int upper = 0; upper < 2 && size > carving->smallest && depth < MAX_DEPTH; upper++) {
        Patch half = patch_half(&carver->stack, patch, upper);

        if (half.area > 0)
            cut(carver, &half, depth + 1);
        patch_drop(&carver->stack, &half);
    }
}

static bool goes_round_pole(const PatchStack *stack)
{
    for (int ring = 0, start = 0; ring < stack->ends.count; start = stack->ends.items[ring++])
        if (fabs(stack->vertices.items[stack->ends.items[ring] - 1].x -
                 stack->vertices.items[start].x) > 180)
            return true;
    return false;
}

bool carve(Host *host, const Carving *carving, const Ring *rings, int count, double weight)
{
    Carver carver = {.carving = carving,
                     .stack = {.arena = arena_open(host), .chart = carving->chart}};
    bool from_degrees = carving->chart.from_degrees;

    carver.stack.chart.projection = (Projection){from_degrees ? to_cylinder : NULL, NULL};
    carver.stack.chart.to_sphere = false;

    Patch whole = patch_lay(&carver.stack, rings, count);
    bool can_cut = whole.area > 0 && !(from_degrees && goes_round_pole(&carver.stack));

    if (can_cut) {
        carver.per_area = weight / whole.area;
        cut(&carver, &whole, 0);
    }
    arena_close(carver.stack.arena);
    return can_cut;
}
