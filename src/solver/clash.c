#include "solver/clash.h"

ClashIndex *clash_index_create(Arena *arena, const Spacing *spacing, const int *origin, int count)
{
    ClashIndex *index = NEW(arena, ClashIndex, 1);
    Box *boxes = NEW(arena, Box, count);
    double reach = spacing->surely_apart;

    for (int square = 0; square < count; square++) {
        Position at = spacing->centroid[origin[square]];

        boxes[square] = (Box){at.x - reach, at.y - reach, at.x + reach, at.y + reach};
    }
    *index = (ClashIndex){.host = arena->host,
                          .spacing = spacing,
                          .origin = origin,
                          .reach = box_index_create(arena, boxes, count),
                          .found = NEW(arena, int, count)};
    return index;
}

ClashIndex *clash_index_of(Arena *arena, const Problem *problem)
{
    if (!problem->spacing)
        return NULL;
    return clash_index_create(arena, problem->spacing, problem->origin, problem->n_squares);
}

int clash_index_find(ClashIndex *index, int square)
{
    if (!index)
        return 0;

    int origin = index->origin[square];
    Position at = index->spacing->centroid[origin];
    int near = box_index_find(index->reach, at.x, at.y, index->found);
    int count = 0;

    for (int i = 0; i < near; i++) {
        int other = index->found[i];

        if (other != square && spacing_clash(index->spacing, origin, index->origin[other]))
            index->found[count++] = other;
    }
    host_work(index->host, near);
    return count;
}
