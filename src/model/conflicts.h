/*
 * Finds the sites that are too close to one another to be chosen together. The relation is
 * symmetric, and borderline pairs are decided by the same test everywhere. A search costs one look-
 * up in a grid, and a distance for each site nearby.
 */
#ifndef MINPU_CONFLICTS_H
#define MINPU_CONFLICTS_H

#include "model/problem.h"

static inline Clearance spacing_clearance(const Spacing *spacing, int site)
{
    return spacing->own ? spacing->own[site] : spacing->least;
}

/* For two different sites of the instance, whose centroids are at hand. */
static inline bool spacing_conflict_at(const Spacing *spacing, int a, Position from, int b,
                                       Position to)
{
    double dx = from.x - to.x;
    double dy = from.y - to.y;
    double dz = from.z - to.z;
    double squared = dx * dx + dy * dy + dz * dz;
    Clearance larger =
        spacing->own
            ? spacing->own[spacing->own[a].surely_apart > spacing->own[b].surely_apart ? a : b]
            : spacing->least;

    if (squared < larger.surely_close * larger.surely_close)
        return true;
    if (squared > larger.surely_apart * larger.surely_apart || larger.surely_apart < 0)
        return false;
    return spacing->too_close(spacing->context, LESSER(a, b), GREATER(a, b));
}

static inline bool spacing_conflict(const Spacing *spacing, int a, int b)
{
    return spacing_conflict_at(spacing, a, spacing->centroid[a], b, spacing->centroid[b]);
}

typedef struct ConflictIndex {
    Host *host;
    const Spacing *spacing;
    const int *origin;
    double usual; /* each site's box reaches at least so far */
    BoxIndex *reach;
    int *found; /* the last search's result, ascending */
} ConflictIndex;

/* Indexes the instance's sites listed in `origin`, which searches then number by place. */
ConflictIndex *conflict_index_create(Arena *arena, const Spacing *spacing, const int *origin,
                                     int count);
/* NULL if the problem has no spacing. */
ConflictIndex *conflict_index_of(Arena *arena, const Problem *problem);

/* Each site's conflicts, or only those with higher numbers, at once. */
Lists conflicts_list(Arena *arena, const Problem *problem, bool only_later);

/* How many sites conflict with this one; none if the index is NULL. */
int conflict_index_find(ConflictIndex *index, int site);

#endif
