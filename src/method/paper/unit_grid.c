#include "method/paper/unit_grid.h"

#include <math.h>

#include "base/sort.h"

/* The middle of the widest stretch, modulo the side, that no edge lies in. */
static double free_offset(Host *host, const Instance *instance, double side, bool vertical,
                          double noise)
{
    Arena *scratch = arena_open(host);
    int n = instance->n_sites;
    Keyed *entries = NEW(scratch, Keyed, n);
    double *offsets = NEW(scratch, double, n);
    const Box *boxes = instance->rectangle;
    double start = vertical ? boxes[0].max_y : boxes[0].max_x;
    double widest = 0;
    double middle = 0;

    for (int i = 0; i < n; i++) {
        double edge = ((vertical ? boxes[i].max_y : boxes[i].max_x) - start) / side;

        offsets[i] = edge - floor(edge);
        entries[i] = (Keyed){key_of_double(offsets[i]), i};
    }
    sort_keyed(host, entries, n);
    for (int i = 0; i < n; i++) {
        double from = offsets[entries[i].item];
        double to = i + 1 < n ? offsets[entries[i + 1].item] : 1;

        if (to - from > widest) {
            widest = to - from;
            middle = (from + to) / 2;
        }
    }
    if (widest * side <= 8 * noise)
        host_fail(host, FAILURE_BEYOND_METHOD, "The squares are too small for their coordinates.");
    arena_close(scratch);
    return start + middle * side;
}

UnitGrid unit_grid_place(Host *host, const Instance *instance)
{
    const Box *boxes = instance->rectangle;

    if (instance->n_sites == 0)
        return (UnitGrid){.side = 1};
    if (!boxes)
        host_fail(host, FAILURE_BEYOND_METHOD,
                  "It needs upright squares in a geometry column, and some are rotated or of "
                  "another shape.");
    if (!instance->atoms.sample)
        host_fail(host, FAILURE_BEYOND_METHOD,
                  "It needs one point in each row, not several or a covered_by column.");

    double shortest = INFINITY;
    double longest = 0;
    double farthest = 0;

    for (int i = 0; i < instance->n_sites; i++) {
        double width = boxes[i].max_x - boxes[i].min_x;
        double height = boxes[i].max_y - boxes[i].min_y;

        shortest = fmin(shortest, fmin(width, height));
        longest = fmax(longest, fmax(width, height));
        farthest = fmax(farthest, fmax(fabs(boxes[i].max_x), fabs(boxes[i].max_y)));
    }

    double noise = (farthest + longest) * 0x1p-48;

    if (longest - shortest > noise + longest * 1e-9)
        host_fail(host, FAILURE_BEYOND_METHOD,
                  "It needs equal squares, and their sides range from %g to %g.", shortest,
                  longest);
    noise += longest - shortest;
    return (UnitGrid){longest, free_offset(host, instance, longest, false, noise),
                      free_offset(host, instance, longest, true, noise)};
}

GridPoint unit_grid_point(const UnitGrid *grid, double x, double y)
{
    return (GridPoint){(int64_t)floor((x - grid->x) / grid->side),
                       (int64_t)floor((y - grid->y) / grid->side)};
}
