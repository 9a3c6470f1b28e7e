#include "blocks/curve.h"

const Curve *curve_of_sites(Arena *arena, const int *origins, int count, WholeValue value,
                            Wide weight)
{
    Curve *curve = NEW(arena, Curve, 1);

    *curve = (Curve){.count = 1,
                     .points = NEW(arena, CurvePoint, 1),
                     .sites = {1, NEW_ZEROED(arena, int, 2), ints_copy(arena, origins, count)}};
    curve->points[0] = (CurvePoint){value, weight, -1};
    curve->sites.start[1] = count;
    return curve;
}

int curve_reaching(const Curve *curve, WholeValue value)
{
    int low = 0;

    for (int high = curve->count; low < high;) {
        int middle = low + (high - low) / 2;

        if (curve->points[middle].value < value)
            low = middle + 1;
        else
            high = middle;
    }
    return low < curve->count ? low : NO_POINT;
}

int curve_within(const Curve *curve, Wide weight)
{
    int point = curve->count - 1;

    while (point >= 0 && curve->points[point].weight > weight)
        point--;
    return point;
}

/* NOLINTNEXTLINE(misc-no-recursion): joins nest three deep at most */
void curve_sites(Arena *arena, const Curve *curve, int point, IntVector *sites)
{
    if (!curve->parts) {
        if (point != NO_POINT)
            FOR_EACH (site, curve->sites, point)
                PUSH(arena, *sites, site);
        return;
    }

    int *chosen = ints_copy(arena, curve->usual, curve->n_parts);

    for (int at = point == NO_POINT ? -1 : curve->points[point].trail; at >= 0;
         at = curve->changes[at].previous)
        chosen[curve->changes[at].part] = curve->changes[at].point;
    for (int part = 0; part < curve->n_parts; part++)
        curve_sites(arena, curve->parts[part], chosen[part], sites);
    arena_free(arena, chosen);
    host_work(arena->host, 8 * (int64_t)curve->n_parts);
}
