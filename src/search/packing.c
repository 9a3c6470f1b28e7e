/* Packing is the dual problem without atoms. */
#include "search/packing.h"

#include <math.h>

#include "base/attempt.h"
#include "base/sort.h"
#include "search/many_goals.h"
#include "improve/selection.h"

enum {
    COUNTING_WORK = 1 << 27,
    ROUNDS_PER_DIRECTION = 4,
    IDLE_ROUNDS = 64,
};

typedef struct Packer {
    const Problem *problem;
    Scoreboard *packing;
    int p;
    Effort effort;
} Packer;

static void count_how_many_fit(void *context)
{
    const Packer *packer = context;

    goals_most_sites(packer->problem, packer->packing, packer->p, packer->effort);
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
    selection_adopt(selection, nearby, count, problem->n_sites);
}

/* Shakes the sites together, one way and then another, as long as that makes room for more. */
static void shake(const Problem *problem, Scoreboard *packing, int p)
{
    static const Position DIRECTIONS[] = {{-1, -0.1, 0},  {0.1, -1, 0},  {0.7, 0.8, 0},
                                          {-0.8, 0.7, 0}, {1, 0.1, 0},   {-0.7, -0.8, 0},
                                          {-0.1, 1, 0},   {0.8, -0.7, 0}};
    Arena *arena = arena_open(problem->host);
    Selection *selection = selection_create(arena, problem);
    int *nearby = ints_ascending(arena, problem->n_sites);
    int n_directions = sizeof DIRECTIONS / sizeof *DIRECTIONS;

    selection_adopt(selection, nearby, problem->n_sites, problem->n_sites);
    for (int round = 0, idle = 0; packing->records->count < p && idle < IDLE_ROUNDS;
         round++, idle++) {
        int count = selection->count;
        int *chosen = ints_copy(arena, selection->sites, count);

        for (int i = 0; i < count; i++)
            nudge(selection, chosen[i], DIRECTIONS[round / ROUNDS_PER_DIRECTION % n_directions],
                  nearby);
        arena_free(arena, chosen);
        if (selection->count > packing->records->count)
            idle = 0;
        scoreboard_offer(packing, problem, selection->sites, selection->count, 0);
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
    int count = 0;

    for (int site = 0; site < problem->n_sites; site++) {
        Position at = spacing->centroid[problem->origin[site]];

        low = (Position){fmin(low.x, at.x), fmin(low.y, at.y), fmin(low.z, at.z)};
        flat &= at.z == 0;
    }

    double side = spacing->surely_close / (flat ? 1.4143 : 1.7321);

    for (int site = 0; site < problem->n_sites; site++) {
        Position at = spacing->centroid[problem->origin[site]];
        Position cell = {(at.x - low.x) / side, (at.y - low.y) / side, (at.z - low.z) / side};

        /* A site beyond the numbered cells counts as one of its own. */
        if (cell.x < 0x1p21 && cell.y < 0x1p21 && cell.z < 0x1p21)
            cells[site].key = (uint64_t)cell.z << 42 | (uint64_t)cell.y << 21 | (uint64_t)cell.x;
        else
            cells[site].key = ~(uint64_t)site;
    }
    sort_keyed(problem->host, cells, problem->n_sites);
    for (int i = 0; i < problem->n_sites; i++)
        count += i == 0 || cells[i].key != cells[i - 1].key;
    scoreboard_prove(packing, count + 1, INFINITE_WEIGHT);
    arena_close(arena);
}

void packing_search(const Problem *problem, Scoreboard *packing, int p, Effort effort)
{
    Arena *arena = arena_open(problem->host);
    Scoreboard *board = scoreboard_probe(arena, packing, p);

    problem = problem_without_atoms(arena, problem);
    packing_bound(problem, packing);
    shake(problem, packing, LESSER(p, packing->records->most));
    if (packing->records->most >= p)
        search_count(problem, board, p, effort);
    if (packing->records->most < p)
        attempt_run(problem->host, COUNTING_WORK, count_how_many_fit,
                    &(Packer){problem, packing, p, effort});
    arena_close(arena);
}
