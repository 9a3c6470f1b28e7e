/* Finds the squares of a problem that are too close to one another. */
#ifndef MINPU_CLASH_H
#define MINPU_CLASH_H

#include "solver/problem.h"

/* For two different squares of the instance. */
static inline bool spacing_clash(const Spacing *spacing, int a, int b)
{
    const Position *from = &spacing->centroid[a];
    const Position *to = &spacing->centroid[b];
    double dx = from->x - to->x;
    double dy = from->y - to->y;
    double dz = from->z - to->z;
    double squared = dx * dx + dy * dy + dz * dz;

    if (squared < spacing->surely_close * spacing->surely_close)
        return true;
    if (squared > spacing->surely_apart * spacing->surely_apart)
        return false;
    return spacing->too_close(spacing->context, LESSER(a, b), GREATER(a, b));
}

typedef struct ClashIndex {
    Host *host;
    const Spacing *spacing;
    const int *origin;
    BoxIndex *reach;
    int *found; /* the last search's result, ascending */
} ClashIndex;

/* Indexes the instance's squares listed in `origin`, which searches then number by place. */
ClashIndex *clash_index_create(Arena *arena, const Spacing *spacing, const int *origin, int count);
/* NULL if the problem has no spacing. */
ClashIndex *clash_index_of(Arena *arena, const Problem *problem);

/* How many squares clash with this one; none if the index is NULL. */
int clash_index_find(ClashIndex *index, int square);

#endif
