#include "cover/density.h"

enum {
    SIDE = 140, /* cells along the longer side */
    MAX_DEPTH = 60,
};

Density *density_create(Arena *arena, const Layout *layout, const Box *reach)
{
    Density *density = NEW(arena, Density, 1);
    Box box = box_empty();

    for (int site = 0; site < layout->count; site++)
        box_extend(&box, &reach[site]);

    double cell = fmax(fmax(box.max_x - box.min_x, box.max_y - box.min_y) / SIDE, 0x1p-500);

    *density = (Density){layout,
                         box,
                         cell,
                         (int)fmin((box.max_x - box.min_x) / cell + 1, SIDE),
                         (int)fmin((box.max_y - box.min_y) / cell + 1, SIDE),
                         NULL};
    density->sums = NEW_ZEROED(arena, Sum, (int64_t)density->columns * density->rows);
    return density;
}

static Position seen_from_above(const Density *density, Position position)
{
    return density->layout->cap ? cap_view(&density->layout->overlook, position) : position;
}

void density_add(Density *density, Position position, double weight)
{
    Position at = seen_from_above(density, position);
    double column = (at.x - density->box.min_x) / density->cell;
    double row = (at.y - density->box.min_y) / density->cell;

    if (at.z >= 0 && column >= 0 && column < density->columns && row >= 0 && row < density->rows)
        sum_add(&density->sums[(int)row * density->columns + (int)column], weight);
}

/* NOLINTNEXTLINE(misc-no-recursion): to MAX_DEPTH at most */
static void spread(Density *density, PatchStack *stack, const Patch *patch, double per_area,
                   int depth)
{
    double size = fmax(patch->box.max_x - patch->box.min_x, patch->box.max_y - patch->box.min_y);
    Position position = patch_position(stack, patch->centroid);
    Position at = seen_from_above(density, position);
    Box around = box_grown((Box){at.x, at.y, at.x, at.y}, 2 * size);

    if (!boxes_meet(&around, &density->box))
        return;
    if (size <= density->cell / 3 || depth == MAX_DEPTH) {
        density_add(density, position, per_area * patch->area);
        return;
    }
    for (int upper = 0; upper < 2; upper++) {
        Patch half = patch_half(stack, patch, upper);

        if (half.area > 0)
            spread(density, stack, &half, per_area, depth + 1);
        patch_drop(stack, &half);
    }
}

void density_spread(Density *density, PatchStack *stack, const Patch *patch, double weight)
{
    if (isfinite(weight / patch->area))
        spread(density, stack, patch, weight / patch->area, 0);
}
