#include "solver/partition.h"

#include <math.h>

#include "base/sort.h"
#include "solver/clash.h"

static int find_root(int *parent, int square)
{
    while (parent[square] != square)
        square = parent[square] = parent[parent[square]];
    return square;
}

/* The lowest square of a group is its root. */
static void unite(int *parent, int a, int b)
{
    a = find_root(parent, a);
    b = find_root(parent, b);
    parent[GREATER(a, b)] = LESSER(a, b);
}

Lists partition_components(Arena *arena, const Problem *problem)
{
    Arena *scratch = arena_open(problem->host);
    int n = problem->n_squares;
    int *parent = ints_ascending(scratch, n);
    int *label = NEW(scratch, int, n);
    ClashIndex *clashes = clash_index_of(scratch, problem);
    int n_labels = 0;

    for (int atom = 0; atom < problem->n_atoms; atom++) {
        FOR_EACH (square, problem->squares_of, atom)
            unite(parent, square, *list_items(&problem->squares_of, atom));
        host_work(problem->host, 2 * (int64_t)list_size(&problem->squares_of, atom));
    }
    for (int square = 0; square < n && clashes; square++)
        for (int i = clash_index_find(clashes, square) - 1; i >= 0; i--)
            unite(parent, square, clashes->found[i]);
    for (int square = 0; square < n; square++) {
        int root = find_root(parent, square);

        label[square] = root == square ? n_labels++ : label[root];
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

        FOR_EACH (square, problem->squares_of, atom)
            box_include(&box, problem_centre(problem, square).x, problem_centre(problem, square).y);
        side = fmax(side, fmax(box.max_x - box.min_x, box.max_y - box.min_y));
        host_work(problem->host, 3 * (int64_t)list_size(&problem->squares_of, atom));
    }
    for (int square = 0; square < problem->n_squares; square++) {
        Position at = problem_centre(problem, square);

        farthest = fmax(farthest, fmax(fabs(at.x), fabs(at.y)));
    }
    if (problem->spacing)
        side = fmax(side, problem->spacing->surely_apart);
    /* The margin outweighs rounding, and keeps cell numbers below 2^30. */
    return side + farthest * 0x1p-30;
}

static uint64_t block_along(double coordinate, Tiling tiling)
{
    int64_t cell = (int64_t)floor(coordinate / tiling.side);

    return (uint32_t)floor_divide(cell - tiling.shift, tiling.span);
}

void partition_tile(Arena *arena, const Problem *problem, const int *squares, int count,
                    Tiling tiling, ListsBuilder *blocks)
{
    Keyed *entries = NEW(arena, Keyed, count);

    for (int i = 0; i < count; i++) {
        Position at = problem_centre(problem, squares[i]);

        entries[i] =
            (Keyed){block_along(at.y, tiling) << 32 | block_along(at.x, tiling), squares[i]};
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
    ListsBuilder squares_of = {0};
    VECTOR(Weight) weight = {0};
    IntVector atom_origin = {0};

    RESERVE(arena, weight, problem->n_atoms);
    for (int i = 0; i < blocks->count; i++) {
        Arena *scratch = arena_open(problem->host);
        const int *squares = list_items(blocks, i);
        const Problem *block =
            problem_restrict(scratch, problem, squares, list_size(blocks, i), NULL);

        for (int atom = 0; atom < block->n_atoms; atom++) {
            FOR_EACH (square, block->squares_of, atom)
                PUSH(arena, squares_of.items, squares[square]);
            lists_end(arena, &squares_of);
            PUSH(arena, weight, block->weight[atom]);
            PUSH(arena, atom_origin, block->atom_origin[atom]);
        }
        arena_close(scratch);
    }
    return problem_link(arena, (Problem){.instance = problem->instance,
                                         .n_squares = problem->n_squares,
                                         .squares_of = lists_built(arena, &squares_of),
                                         .weight = weight.items,
                                         .origin = problem->origin,
                                         .atom_origin = atom_origin.items});
}
