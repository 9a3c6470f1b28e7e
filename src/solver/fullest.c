#include "solver/fullest.h"

Fullest *fullest_create(Arena *arena, const Problem *problem, Terms terms, Weight budget)
{
    Fullest *fullest = NEW(arena, Fullest, 1);

    *fullest = (Fullest){.terms = terms,
                         .budget = budget,
                         .bound = problem->n_squares,
                         .squares = NEW(arena, int, problem->n_squares)};
    return fullest;
}

Ledger *fullest_ledger(Arena *arena, Fullest *fullest, int p)
{
    Ledger *ledger = ledger_create(arena, fullest->terms, p, p);

    ledger->fullest = fullest;
    ledger->quiet = true;
    return ledger;
}

void fullest_offer(Host *host, Fullest *fullest, const int *origin, const int *squares, int count)
{
    if (count <= fullest->count)
        return;
    for (int i = 0; i < count; i++)
        fullest->squares[i] = origin ? origin[squares[i]] : squares[i];
    fullest->count = count;
    if (!fullest->quiet)
        host_report(host, "answer: %d squares fit", count + fullest->terms.n_fixed);
}

void fullest_prove(Host *host, Fullest *fullest, int bound)
{
    if (bound >= fullest->bound)
        return;
    fullest->bound = bound;
    if (!fullest->quiet)
        host_report(host, "bound: at most %d squares fit", bound + fullest->terms.n_fixed);
}

bool fullest_settled(const Fullest *fullest)
{
    const Terms *terms = &fullest->terms;

    return fullest->bound + terms->n_fixed <=
           (1 + terms->epsilon) * (fullest->count + terms->n_fixed);
}
