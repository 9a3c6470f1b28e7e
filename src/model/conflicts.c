#include "model/conflicts.h"

ConflictIndex *conflict_index_create(Arena *arena, const Spacing *spacing, const int *origin,
                                     int count)
{
    ConflictIndex *index = NEW(arena, ConflictIndex, 1);
    Box *boxes = NEW(arena, Box, count);
    double reach = spacing->surely_apart;

    for (int site = 0; site < count; site++) {
        Position at = spacing->centroid[origin[site]];

        boxes[site] = (Box){at.x - reach, at.y - reach, at.x + reach, at.y + reach};
    }
    *index = (ConflictIndex){.host = arena->host,
                             .spacing = spacing,
                             .origin = origin,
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

int conflict_index_find(ConflictIndex *index, int site)
{
    if (!index)
        return 0;

    int origin = index->origin[site];
    Position at = index->spacing->centroid[origin];
    int near = box_index_find(index->reach, at.x, at.y, index->found);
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
