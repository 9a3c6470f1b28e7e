#include "cover/ring_grid.h"

enum {
    CELLS_PER_RING = 4,
    ENTRIES_PER_RING = 24, /* at most; rings within rings get a coarser grid */
    MAX_SIDE = 1 << 14,
};

typedef struct Cell {
    int column, row;
} Cell;

static Cell cell_of(const RingGrid *grid, double x, double y)
{
    double column = (x - grid->bounds.min_x) * grid->cells_per_unit.x;
    double row = (y - grid->bounds.min_y) * grid->cells_per_unit.y;

    return (Cell){(int)LESSER(GREATER(column, 0), grid->side - 1),
                  (int)LESSER(GREATER(row, 0), grid->side - 1)};
}

/* Returns how many entries the grid would have with this side. */
static int64_t try_side(RingGrid *grid, int side, int count)
{
    int64_t entries = 0;

    grid->side = side;
    grid->cells_per_unit = (Vertex){side / (grid->bounds.max_x - grid->bounds.min_x),
                                    side / (grid->bounds.max_y - grid->bounds.min_y)};
    for (int ring = 0; ring < count; ring++) {
        Cell low = cell_of(grid, grid->boxes[ring].min_x, grid->boxes[ring].min_y);
        Cell high = cell_of(grid, grid->boxes[ring].max_x, grid->boxes[ring].max_y);

        entries += (int64_t)(high.column - low.column + 1) * (high.row - low.row + 1);
    }
    return entries;
}

RingGrid *ring_grid_create(Arena *arena, const Ring *rings, int count, double margin)
{
    RingGrid *grid = NEW(arena, RingGrid, 1);
    Arena *scratch = arena_open(arena->host);
    ListsBuilder cells_of = {0};

    *grid = (RingGrid){.bounds = box_empty(), .boxes = NEW(arena, Box, count)};
    for (int ring = 0, shell = 0; ring < count; ring++) {
        shell = rings[ring].is_hole ? shell : ring;
        grid->boxes[ring] = box_grown(rings_box(&rings[ring], 1), margin);
        box_extend(&grid->boxes[shell], &grid->boxes[ring]);
        box_extend(&grid->bounds, &grid->boxes[ring]);
    }

    int side = (int)fmin(sqrt((double)CELLS_PER_RING * count), MAX_SIDE);

    while (try_side(grid, side, count) > (int64_t)ENTRIES_PER_RING * count)
        side /= 2;
    for (int ring = 0; ring < count; ring++) {
        Cell low = cell_of(grid, grid->boxes[ring].min_x, grid->boxes[ring].min_y);
        Cell high = cell_of(grid, grid->boxes[ring].max_x, grid->boxes[ring].max_y);

        for (int row = low.row; row <= high.row; row++)
            for (int column = low.column; column <= high.column; column++)
                PUSH(scratch, cells_of.items, row * side + column);
        lists_end(scratch, &cells_of);
        host_work(arena->host, ENTRIES_PER_RING);
    }

    Lists lists = lists_built(scratch, &cells_of);

    grid->cells = lists_transpose(arena, &lists, side * side, NULL);
    arena_close(scratch);
    return grid;
}

const int *ring_grid_find(const RingGrid *grid, Vertex point, int *count)
{
    Cell cell = cell_of(grid, point.x, point.y);

    *count = list_size(&grid->cells, cell.row * grid->side + cell.column);
    return list_items(&grid->cells, cell.row * grid->side + cell.column);
}
