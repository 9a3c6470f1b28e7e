/* Packing is the dual problem without atoms. */
#include "solver/packing.h"

#include <math.h>

#include "base/sort.h"
#include "solver/counts.h"
#include "solver/fullest.h"
#include "solver/selection.h"

enum {
    COUNTING_WORK = 1 << 27,
    ROUNDS_PER_DIRECTION = 4,
    IDLE_ROUNDS = 64,
};

typedef struct Packer {
    const Problem *problem;
    Fullest *packing;
    int p;
    Effort effort;
} Packer;

static void count_how_many_fit(void *context)
{
    const Packer *packer = context;

    counts_densest(packer->problem, packer->packing, packer->p, packer->effort);
}

/* Moves a chosen square as far as it can go in one direction, and fills the room that leaves. */
static void nudge(Selection *selection, int square, Position direction, int *nearby)
{
    const Problem *problem = selection->problem;
    int count = 0;

    selection_drop(selection, square);
    for (int i = clash_index_find(selection->clashes, square) - 1; i >= 0; i--)
        if (selection_allows(selection, selection->clashes->found[i]))
            nearby[count++] = selection->clashes->found[i];
    for (int i = 0; i < count; i++) {
        Position from = problem_centre(problem, square);
        Position to = problem_centre(problem, nearby[i]);

        if ((to.x - from.x) * direction.x + (to.y - from.y) * direction.y > 0) {
            int farther = nearby[i];

            nearby[i] = square;
            square = farther;
        }
    }
    selection_add(selection, square);
    selection_adopt(selection, nearby, count, problem->n_squares);
}

/* Shakes the squares together, one way and then another, as long as that makes room for more. */
static void shake(const Problem *problem, Fullest *packing, int p)
{
    static const Position DIRECTIONS[] = {{-1, -0.1, 0},  {0.1, -1, 0},  {0.7, 0.8, 0},
                                          {-0.8, 0.7, 0}, {1, 0.1, 0},   {-0.7, -0.8, 0},
                                          {-0.1, 1, 0},   {0.8, -0.7, 0}};
    Arena *arena = arena_open(problem->host);
    Selection *selection = selection_create(arena, problem);
    int *nearby = ints_ascending(arena, problem->n_squares);
    int n_directions = sizeof DIRECTIONS / sizeof *DIRECTIONS;

    selection_adopt(selection, nearby, problem->n_squares, problem->n_squares);
    for (int round = 0, idle = 0; packing->count < p && idle < IDLE_ROUNDS; round++, idle++) {
        int count = selection->count;
        int *chosen = ints_copy(arena, selection->squares, count);

        for (int i = 0; i < count; i++)
            nudge(selection, chosen[i], DIRECTIONS[round / ROUNDS_PER_DIRECTION % n_directions],
                  nearby);
        arena_free(arena, chosen);
        if (selection->count > packing->count)
            idle = 0;
        fullest_offer(problem->host, packing, problem->origin, selection->squares,
                      selection->count);
    }
    arena_close(arena);
}

void packing_bound(const Problem *problem, Fullest *packing)
{
    const Spacing *spacing = problem->spacing;
    Arena *arena = arena_open(problem->host);
    Keyed *cells = NEW(arena, Keyed, problem->n_squares);
    Position low = {INFINITY, INFINITY, INFINITY};
    bool flat = true;
    int count = 0;

    for (int square = 0; square < problem->n_squares; square++) {
        Position at = spacing->centroid[problem->origin[square]];

        low = (Position){fmin(low.x, at.x), fmin(low.y, at.y), fmin(low.z, at.z)};
        flat &= at.z == 0;
    }

    double side = spacing->surely_close / (flat ? 1.4143 : 1.7321);

    for (int square = 0; square < problem->n_squares; square++) {
        Position at = spacing->centroid[problem->origin[square]];
        Position cell = {(at.x - low.x) / side, (at.y - low.y) / side, (at.z - low.z) / side};

        /* A square beyond the numbered cells counts as one of its own. */
        if (cell.x < 0x1p21 && cell.y < 0x1p21 && cell.z < 0x1p21)
            cells[square].key = (uint64_t)cell.z << 42 | (uint64_t)cell.y << 21 | (uint64_t)cell.x;
        else
            cells[square].key = ~(uint64_t)square;
    }
    sort_keyed(problem->host, cells, problem->n_squares);
    for (int i = 0; i < problem->n_squares; i++)
        count += i == 0 || cells[i].key != cells[i - 1].key;
    fullest_prove(problem->host, packing, count);
    arena_close(arena);
}

void packing_search(const Problem *problem, Fullest *packing, int p, Effort effort)
{
    Arena *arena = arena_open(problem->host);
    Ledger *ledger = fullest_ledger(arena, packing, p);

    problem = problem_without_atoms(arena, problem);
    packing_bound(problem, packing);
    shake(problem, packing, LESSER(p, packing->bound));
    if (packing->bound >= p)
        search_count(problem, ledger, p, effort);
    if (packing->bound < p)
        host_attempt(problem->host, COUNTING_WORK, count_how_many_fit,
                     &(Packer){problem, packing, p, effort});
    arena_close(arena);
}
