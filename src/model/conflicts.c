#include "model/conflicts.h"

/* The largest clearance, but for a few that are far beyond the rest. */
static double usual_reach(const Spacing *spacing, const int *origin, int count)
{
    double total = 0;
    double usual = 0;

    if (!spacing->own)
        return spacing->least.surely_apart;
    for (int site = 0; site < count; site++)
        total += GREATER(spacing->own[origin[site]].surely_apart, 0);
    for (int site = 0; site < count; site++)
        if (spacing->own[origin[site]].surely_apart * count <= 2 * total)
            usual = GREATER(usual, spacing->own[origin[site]].surely_apart);
    return usual;
}

ConflictIndex *conflict_index_create(Arena *arena, const Spacing *spacing, const int *origin,
                                     int count)
{
    ASSERT(spacing->least.surely_close >= 0);

    ConflictIndex *index = NEW(arena, ConflictIndex, 1);
    Box *boxes = NEW(arena, Box, count);
    double usual = usual_reach(spacing, origin, count);

    for (int site = 0; site < count; site++) {
        Position at = spacing->centroid[origin[site]];
        double reach = GREATER(spacing_clearance(spacing, origin[site]).surely_apart, usual);

        boxes[site] = (Box){at.x - reach, at.y - reach, at.x + reach, at.y + reach};
    }
    *index = (ConflictIndex){.host = arena->host,
                             .spacing = spacing,
                             .origin = origin,
                             .usual = usual,
                             .reach = box_index_create(arena, boxes, count),
                             .found = NEW(arena, int, count)};
    return index;
}

ConflictIndex *conflict_index_of(Arena *arena, const Problem *problem)
{
    if (!problem->spacing)
        return NULL;
    return conflict_index_create(arena, problem->spacing, problem->origin, problem->n_sites);
}

/* A site that reaches beyond the others' boxes must look around itself. */
static int find_near(ConflictIndex *index, Position at, double reach)
{
    if (reach <= index->usual)
        return box_index_find(index->reach, at.x, at.y, index->found);

    Arena *scratch = arena_open(index->host);
    Box around = box_grown((Box){at.x, at.y, at.x, at.y}, reach);
    IntVector near = {0};

    box_index_find_meeting(index->reach, &around, scratch, &near);
    for (int i = 0; i < near.count; i++)
        index->found[i] = near.items[i];
    arena_close(scratch);
    return near.count;
}

int conflict_index_find(ConflictIndex *index, int site)
{
    if (!index)
        return 0;

    int origin = index->origin[site];
    Position at = index->spacing->centroid[origin];
    int near = find_near(index, at, spacing_clearance(index->spacing, origin).surely_apart);
    int count = 0;

    for (int i = 0; i < near; i++) {
        int other = index->found[i];

        if (other != site && spacing_conflict(index->spacing, origin, index->origin[other]))
            index->found[count++] = other;
    }
    host_work(index->host, near);
    return count;
}

Lists conflicts_list(Arena *arena, const Problem *problem, bool only_later)
{
    Arena *scratch = arena_open(arena->host);
    ConflictIndex *index = problem->n_sites > 1 ? conflict_index_of(scratch, problem) : NULL;
    ListsBuilder lists = {0};

    for (int site = 0; site < problem->n_sites; site++) {
        int count = conflict_index_find(index, site);

        for (int i = 0; i < count && index; i++)
            if (!only_later || index->found[i] > site)
                PUSH(arena, lists.items, index->found[i]);
        lists_end(arena, &lists);
    }
    arena_close(scratch);
    return lists_built(arena, &lists);
}
