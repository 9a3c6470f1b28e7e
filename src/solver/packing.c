/* Packing is the dual problem without atoms. */
#include "solver/packing.h"

#include "base/sort.h"
#include "solver/counts.h"
#include "solver/greedy.h"

enum {
    COUNTING_WORK = 1 << 27,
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

/* Squares taken from one side to the other pack tighter than the cheapest ones do. */
static const int *left_to_right(Arena *arena, const Problem *problem)
{
    Keyed *entries = NEW(arena, Keyed, problem->n_squares);
    int *order = NEW(arena, int, problem->n_squares);

    for (int square = 0; square < problem->n_squares; square++)
        entries[square] = (Keyed){key_of_double(problem_centre(problem, square).x), square};
    sort_into(problem->host, entries, problem->n_squares, order);
    return order;
}

void packing_search(const Problem *problem, Fullest *packing, int p, Effort effort)
{
    Arena *arena = arena_open(problem->host);
    Ledger *ledger = ledger_create(arena, packing->terms, p, p);

    problem = problem_without_atoms(arena, problem);
    ledger->fullest = packing;
    ledger->quiet = true;
    greedy_round(problem, ledger, left_to_right(arena, problem), p);
    search_count(problem, ledger, p, effort);
    if (packing->bound < p)
        host_attempt(problem->host, COUNTING_WORK, count_how_many_fit,
                     &(Packer){problem, packing, p, effort});
    arena_close(arena);
}
