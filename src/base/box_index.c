#include "base/box_index.h"

#include <float.h>
#include <math.h>

#include "base/sort.h"

enum {
    CELLS_PER_BOX = 2, /* along the side of a grid's largest box */
    SIZE_RATIO = 4,    /* of a grid's largest box to its smallest */
    MIN_SIDE_BITS = 3, /* wider than any box, so that wrapping never lists one twice */
    LISTS_PER_BOX = 8,
    MIN_LISTS = 1 << 16,
};

typedef struct Grid {
    Box bounds;
    double cells_per_unit;
    int column_bits, row_bits;
    Lists cells;
} Grid;

struct BoxIndex {
    Host *host;
    const Box *boxes;
    VECTOR(Grid) grids;
};

static inline int box_holds(const Box *box, double x, double y)
{
    return (box->min_x <= x) & (x <= box->max_x) & (box->min_y <= y) & (y <= box->max_y);
}

/* Never below the rounding of the box's own coordinates, so that cell numbers stay exact. */
static double box_size(const Box *box)
{
    double size = GREATER(box->max_x - box->min_x, box->max_y - box->min_y);
    double rounding = GREATER(fabs(box->min_x), fabs(box->min_y)) * 0x1p-44;

    return GREATER(size, GREATER(rounding, 0x1p-900));
}

static inline int64_t column_of(const Grid *grid, double x)
{
    return (int64_t)((x - grid->bounds.min_x) * grid->cells_per_unit);
}

static inline int64_t row_of(const Grid *grid, double y)
{
    return (int64_t)((y - grid->bounds.min_y) * grid->cells_per_unit);
}

static inline int cell_at(const Grid *grid, int64_t column, int64_t row)
{
    return (int)((row & ((1 << grid->row_bits) - 1)) << grid->column_bits |
                 (column & ((1 << grid->column_bits) - 1)));
}

static int bits_to_number(int64_t last)
{
    int bits = MIN_SIDE_BITS;

    while (last >> bits)
        bits++;
    return bits;
}

static Grid lay_out_grid(const Box *boxes, const int *members, int count, double size)
{
    Grid grid = {.bounds = box_empty(), .cells_per_unit = CELLS_PER_BOX / size};
    double most_lists = fmin(fmax((double)count * LISTS_PER_BOX, MIN_LISTS), 0x1p30);

    for (int i = 0; i < count; i++) {
        box_include(&grid.bounds, boxes[members[i]].min_x, boxes[members[i]].min_y);
        box_include(&grid.bounds, boxes[members[i]].max_x, boxes[members[i]].max_y);
    }
    grid.column_bits = bits_to_number(column_of(&grid, grid.bounds.max_x));
    grid.row_bits = bits_to_number(row_of(&grid, grid.bounds.max_y));
    while (ldexp(1, grid.column_bits + grid.row_bits) > most_lists) {
        if (grid.column_bits > grid.row_bits)
            grid.column_bits--;
        else
            grid.row_bits--;
    }
    return grid;
}

static Grid build_grid(Arena *arena, const Box *boxes, const int *members, int count, double size)
{
    Arena *scratch = arena_open(arena->host);
    Grid grid = lay_out_grid(boxes, members, count, size);
    ListsBuilder cells_of = {0};

    for (int i = 0; i < count; i++) {
        const Box *box = &boxes[members[i]];
        int64_t last_row = row_of(&grid, box->max_y);
        int64_t last_column = column_of(&grid, box->max_x);

        for (int64_t row = row_of(&grid, box->min_y); row <= last_row; row++)
            for (int64_t column = column_of(&grid, box->min_x); column <= last_column; column++)
                PUSH(scratch, cells_of.items, cell_at(&grid, column, row));
        lists_end(scratch, &cells_of);
        host_work(arena->host, 10);
    }

    Lists lists = lists_built(scratch, &cells_of);
    Lists cells = lists_transpose(arena, &lists, 1 << (grid.column_bits + grid.row_bits), NULL);

    for (int at = 0; at < lists_total(&cells); at++)
        cells.items[at] = members[cells.items[at]];
    grid.cells = cells;
    arena_close(scratch);
    return grid;
}

BoxIndex *box_index_create(Arena *arena, const Box *boxes, int count)
{
    Arena *scratch = arena_open(arena->host);
    BoxIndex *index = NEW_ZEROED(arena, BoxIndex, 1);
    int *waiting = ints_ascending(scratch, count);
    int *members = NEW(scratch, int, count);

    index->host = arena->host;
    index->boxes = boxes;
    while (count > 0) {
        double largest = 0;
        int n_members = 0;
        int n_waiting = 0;

        for (int i = 0; i < count; i++) {
            double size = box_size(&boxes[waiting[i]]);

            largest = GREATER(largest, size);
        }
        for (int i = 0; i < count; i++) {
            if (box_size(&boxes[waiting[i]]) * SIZE_RATIO >= largest)
                members[n_members++] = waiting[i];
            else
                waiting[n_waiting++] = waiting[i];
        }
        host_work(arena->host, 4 * (int64_t)count);
        PUSH(arena, index->grids, build_grid(arena, boxes, members, n_members, largest));
        count = n_waiting;
    }
    arena_close(scratch);
    return index;
}

void box_index_prefetch(const BoxIndex *index, double x, double y)
{
    const Grid *grid = index->grids.items;

    if (index->grids.count == 0 || !box_holds(&grid->bounds, x, y))
        return;

    int cell = cell_at(grid, column_of(grid, x), row_of(grid, y));
    int first = grid->cells.start[cell];
    int last = GREATER(grid->cells.start[cell + 1] - 1, 0);

    /* A fixed number, so that no branch waits for these loads. */
    for (int i = 0; i < 4; i++)
        __builtin_prefetch(&index->boxes[grid->cells.items[LESSER(first + i, last)]]);
}

int box_index_find(const BoxIndex *index, double x, double y, int *found)
{
    int count = 0;
    int tested = 0;

    for (int i = 0; i < index->grids.count; i++) {
        const Grid *grid = &index->grids.items[i];

        if (!box_holds(&grid->bounds, x, y))
            continue;

        int cell = cell_at(grid, column_of(grid, x), row_of(grid, y));

        /* No branch on the test: it is too close to even for a predictor. */
        FOR_EACH (box, grid->cells, cell) {
            found[count] = box;
            count += box_holds(&index->boxes[box], x, y);
        }
        tested += list_size(&grid->cells, cell);
    }
    host_work(index->host, index->grids.count + tested);
    return index->grids.count > 1 ? sort_distinct(index->host, found, count) : count;
}

static void find_meeting_in(const BoxIndex *index, const Grid *grid, const Box *box, Arena *arena,
                            IntVector *found)
{
    int64_t first_column = column_of(grid, GREATER(box->min_x, grid->bounds.min_x));
    int64_t first_row = row_of(grid, GREATER(box->min_y, grid->bounds.min_y));
    /* Once round a wrapped grid is enough. */
    int64_t last_column = LESSER(column_of(grid, LESSER(box->max_x, grid->bounds.max_x)),
                                 first_column + (1 << grid->column_bits) - 1);
    int64_t last_row = LESSER(row_of(grid, LESSER(box->max_y, grid->bounds.max_y)),
                              first_row + (1 << grid->row_bits) - 1);

    for (int64_t row = first_row; row <= last_row; row++) {
        for (int64_t column = first_column; column <= last_column; column++) {
            int cell = cell_at(grid, column, row);

            FOR_EACH (other, grid->cells, cell)
                if (boxes_meet(&index->boxes[other], box))
                    PUSH(arena, *found, other);
            host_work(index->host, 1 + list_size(&grid->cells, cell));
        }
    }
}

void box_index_find_meeting(const BoxIndex *index, const Box *box, Arena *arena, IntVector *found)
{
    found->count = 0;
    for (int i = 0; i < index->grids.count; i++)
        if (boxes_meet(&index->grids.items[i].bounds, box))
            find_meeting_in(index, &index->grids.items[i], box, arena, found);
    found->count = sort_distinct(index->host, found->items, found->count);
}
