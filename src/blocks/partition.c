#include "blocks/partition.h"

#include <math.h>

#include "base/sort.h"
#include "model/conflicts.h"

static int find_root(int *parent, int site)
{
    while (parent[site] != site)
        site = parent[site] = parent[parent[site]];
    return site;
}

/* The lowest site of a group is its root. */
static void unite(int *parent, int a, int b)
{
    a = find_root(parent, a);
    b = find_root(parent, b);
    parent[GREATER(a, b)] = LESSER(a, b);
}

Lists partition_components(Arena *arena, const Problem *problem)
{
    Arena *scratch = arena_open(problem->host);
    int n = problem->n_sites;
    int *parent = ints_ascending(scratch, n);
    int *label = NEW(scratch, int, n);
    ConflictIndex *conflicts = conflict_index_of(scratch, problem);
    int n_labels = 0;

    for (int atom = 0; atom < problem->n_atoms; atom++) {
        FOR_EACH (site, problem->sites_of, atom)
            unite(parent, site, *list_items(&problem->sites_of, atom));
        host_work(problem->host, 2 * (int64_t)list_size(&problem->sites_of, atom));
    }
    for (int site = 0; site < n && conflicts; site++)
        for (int i = conflict_index_find(conflicts, site) - 1; i >= 0; i--)
            unite(parent, site, conflicts->found[i]);
    for (int site = 0; site < n; site++) {
        int root = find_root(parent, site);

        label[site] = root == site ? n_labels++ : label[root];
    }

    Lists components = lists_by_label(arena, label, n, n_labels);

    arena_close(scratch);
    return components;
}

double partition_side(const Problem *problem)
{
    double side = 0;
    double farthest = 0x1p-500;

    for (int atom = 0; atom < problem->n_atoms; atom++) {
        Box box = box_empty();

        FOR_EACH (site, problem->sites_of, atom)
            box_include(&box, problem_centre(problem, site).x, problem_centre(problem, site).y);
        side = fmax(side, fmax(box.max_x - box.min_x, box.max_y - box.min_y));
        host_work(problem->host, 3 * (int64_t)list_size(&problem->sites_of, atom));
    }
    for (int site = 0; site < problem->n_sites; site++) {
        Position at = problem_centre(problem, site);

        farthest = fmax(farthest, fmax(fabs(at.x), fabs(at.y)));
    }
    if (problem->spacing)
        side = fmax(side, problem->spacing->least.surely_apart);
    /* The margin outweighs rounding, and keeps cell numbers below 2^30. */
    return side + farthest * 0x1p-30;
}

static uint64_t block_along(double coordinate, Tiling tiling)
{
    int64_t cell = (int64_t)floor(coordinate / tiling.side);

    return (uint32_t)floor_divide(cell - tiling.shift, tiling.span);
}

void partition_tile(Arena *arena, const Problem *problem, const int *sites, int count,
                    Tiling tiling, ListsBuilder *blocks)
{
    Keyed *entries = NEW(arena, Keyed, count);

    for (int i = 0; i < count; i++) {
        Position at = problem_centre(problem, sites[i]);

        entries[i] = (Keyed){block_along(at.y, tiling) << 32 | block_along(at.x, tiling), sites[i]};
    }
    sort_keyed(problem->host, entries, count);
    for (int i = 0; i < count; i++) {
        PUSH(arena, blocks->items, entries[i].item);
        if (i + 1 == count || entries[i + 1].key != entries[i].key)
            lists_end(arena, blocks);
    }
    arena_free(arena, entries);
}

const Problem *partition_detach(Arena *arena, const Problem *problem, const Lists *blocks)
{
    ListsBuilder sites_of = {0};
    VECTOR(Weight) weight = {0};
    IntVector atom_origin = {0};

    RESERVE(arena, weight, problem->n_atoms);
    for (int i = 0; i < blocks->count; i++) {
        Arena *scratch = arena_open(problem->host);
        const int *sites = list_items(blocks, i);
        const Problem *block =
            problem_restrict(scratch, problem, sites, list_size(blocks, i), NULL);

        for (int atom = 0; atom < block->n_atoms; atom++) {
            FOR_EACH (site, block->sites_of, atom)
                PUSH(arena, sites_of.items, sites[site]);
            lists_end(arena, &sites_of);
            PUSH(arena, weight, block->weight[atom]);
            PUSH(arena, atom_origin, block->atom_origin[atom]);
        }
        arena_close(scratch);
    }
    return problem_link(arena, (Problem){.instance = problem->instance,
                                         .valuation = problem->valuation,
                                         .n_sites = problem->n_sites,
                                         .sites_of = lists_built(arena, &sites_of),
                                         .weight = weight.items,
                                         .origin = problem->origin,
                                         .atom_origin = atom_origin.items});
}
