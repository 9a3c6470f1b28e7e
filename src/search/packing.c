#include "search/packing.h"

#include <math.h>

#include "base/attempt.h"
#include "base/sort.h"
#include "improve/selection.h"

enum {

    ROUNDS_PER_DIRECTION = 4,
    IDLE_ROUNDS = 64,
};

typedef struct Packer {
    const Problem *problem;
    Scoreboard *packing;
    Effort effort;
} Packer;

static void count_how_many_fit(void *context)
{
    const Packer *packer = context;

    packer->packing->records->goal.objective = MOST_VALUE;
    search_goal(packer->problem, packer->packing, packer->packing->records, packer->effort);
}

/* Moves a chosen site as far as it can go in one direction, and fills the room that leaves. */
static void nudge(Selection *selection, int site, Position direction, int *nearby)
{
    const Problem *problem = selection->problem;
    int count = 0;

    selection_drop(selection, site);
    for (int i = conflict_index_find(selection->conflicts, site) - 1; i >= 0; i--)
        if (selection_allows(selection, selection->conflicts->found[i]))
            nearby[count++] = selection->conflicts->found[i];
    for (int i = 0; i < count; i++) {
        Position from = problem_centre(problem, site);
        Position to = problem_centre(problem, nearby[i]);

        if ((to.x - from.x) * direction.x + (to.y - from.y) * direction.y > 0) {
            int farther = nearby[i];

            nearby[i] = site;
            site = farther;
        }
    }
    selection_add(selection, site);
    selection_adopt(selection, nearby, count, INFINITE_VALUE);
}

/* Shakes the sites together, one way and then another, as long as that makes room for more. */
static void shake(const Problem *problem, Scoreboard *packing, WholeValue enough)
{
    static const Position DIRECTIONS[] = {{-1, -0.1, 0},  {0.1, -1, 0},  {0.7, 0.8, 0},
                                          {-0.8, 0.7, 0}, {1, 0.1, 0},   {-0.7, -0.8, 0},
                                          {-0.1, 1, 0},   {0.8, -0.7, 0}};
    Arena *arena = arena_open(problem->host);
    Selection *selection = selection_create(arena, problem);
    int *nearby = ints_ascending(arena, problem->n_sites);
    WholeValue best = 0;
    int n_directions = sizeof DIRECTIONS / sizeof *DIRECTIONS;

    selection_adopt(selection, nearby, problem->n_sites, INFINITE_VALUE);
    for (int round = 0, idle = 0; packing->records->value < enough && idle < IDLE_ROUNDS;
         round++, idle++) {
        int count = selection->count;
        int *chosen = ints_copy(arena, selection->sites, count);

        for (int i = 0; i < count; i++)
            nudge(selection, chosen[i], DIRECTIONS[round / ROUNDS_PER_DIRECTION % n_directions],
                  nearby);
        arena_free(arena, chosen);
        if (selection->value > best)
            idle = 0;
        best = GREATER(best, selection->value);
        if (selection->n_short == 0)
            scoreboard_offer(packing, problem, selection->sites, selection->count, selection->value,
                             0);
    }
    arena_close(arena);
}

void packing_bound(const Problem *problem, Scoreboard *packing)
{
    const Spacing *spacing = problem->spacing;
    Arena *arena = arena_open(problem->host);
    Keyed *cells = NEW(arena, Keyed, problem->n_sites);
    Position low = {INFINITY, INFINITY, INFINITY};
    bool flat = true;
    WholeValue total = 0;

    for (int site = 0; site < problem->n_sites; site++) {
        Position at = spacing->centroid[problem->origin[site]];

        low = (Position){fmin(low.x, at.x), fmin(low.y, at.y), fmin(low.z, at.z)};
        flat &= at.z == 0;
    }

    double side = spacing->least.surely_close / (flat ? 1.4143 : 1.7321);

    for (int site = 0; site < problem->n_sites; site++) {
        Position at = spacing->centroid[problem->origin[site]];
        Position cell = {(at.x - low.x) / side, (at.y - low.y) / side, (at.z - low.z) / side};

        cells[site].item = site;
        /* A site beyond the numbered cells counts as one of its own. */
        if (side > 0 && cell.x < 0x1p21 && cell.y < 0x1p21 && cell.z < 0x1p21)
            cells[site].key = (uint64_t)cell.z << 42 | (uint64_t)cell.y << 21 | (uint64_t)cell.x;
        else
            cells[site].key = ~(uint64_t)site;
    }
    sort_keyed(problem->host, cells, problem->n_sites);
    for (int i = 0, end = 0; i < problem->n_sites; i = end) {
        WholeValue most = 0;

        for (; end < problem->n_sites && cells[end].key == cells[i].key; end++)
            most = GREATER(most, problem_value(problem, cells[end].item));
        total += most;
    }
    scoreboard_prove_value(packing, total);
    arena_close(arena);
}

void packing_search(const Problem *problem, Scoreboard *board, Effort effort)
{
    Record *record = board->records;
    WholeValue target = record->goal.target;

    if (problem->spacing && record->value < target) {
        packing_bound(problem, board);
        shake(problem, board, LESSER(target, record->most));
    }
    search_goal(problem, board, record, effort);
    if (record->value < record->most && record->most < target)
        attempt_run(problem->host, COUNTING_WORK, count_how_many_fit,
                    &(Packer){problem, board, effort});
}
