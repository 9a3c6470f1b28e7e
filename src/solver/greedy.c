#include "solver/greedy.h"

#include "solver/fullest.h"
#include "solver/selection.h"

static void offer(Ledger *ledger, const Selection *selection)
{
    ledger_offer(ledger, selection->problem, selection->squares, selection->count,
                 selection->weight);
}

int greedy_start(const Problem *problem, Ledger *ledger)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    while (selection->count < ledger->last && selection_resize(selection, selection->count + 1))
        offer(ledger, selection);

    int count = selection->count;

    arena_close(scratch);
    return count;
}

static void fit_budget(Selection *selection, Fullest *fullest)
{
    const Problem *problem = selection->problem;

    while (selection->weight > fullest->budget)
        selection_drop(selection, selection_dearest(selection));
    for (int next = selection_cheapest(selection);
         next >= 0 && selection->weight + selection->marginal[next] <= fullest->budget;
         next = selection_cheapest(selection))
        selection_add(selection, next);
    fullest_offer(problem->host, fullest, problem->origin, selection->squares, selection->count);
}

void greedy_fill(const Problem *problem, Fullest *fullest, const int *origins, int count)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);
    IntVector squares = problem_squares_from(scratch, problem, origins, count);

    selection_adopt(selection, squares.items, squares.count, count);
    fit_budget(selection, fullest);
    arena_close(scratch);
}

/* Puts the cheapest other square in this one's place, if that covers less. */
static bool swap_out(Selection *selection, int square)
{
    if (selection->marginal[square] == 0)
        return false;
    selection_drop(selection, square);

    int other = selection_cheapest(selection);
    bool better = selection->marginal[other] < selection->marginal[square];

    selection_add(selection, better ? other : square);
    return better;
}

static void swap_while_better(Arena *scratch, Selection *selection, Ledger *ledger)
{
    for (bool improved = true; improved && !ledger_settled(ledger, selection->count);) {
        int *chosen = ints_copy(scratch, selection->squares, selection->count);

        improved = false;
        for (int i = 0; i < selection->count; i++)
            improved |= swap_out(selection, chosen[i]);
        arena_free(scratch, chosen);
        offer(ledger, selection);
    }
}

static void finish(const Problem *problem, Ledger *ledger, const int *squares, int n_listed,
                   int n_adopted, int count)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    selection_adopt(selection, squares, n_listed, n_adopted);
    if (selection_resize(selection, count)) {
        offer(ledger, selection);
        swap_while_better(scratch, selection, ledger);
    }
    if (ledger->fullest)
        fit_budget(selection, ledger->fullest);
    arena_close(scratch);
}

void greedy_finish(const Problem *problem, Ledger *ledger, const int *squares, int n_listed,
                   int count)
{
    finish(problem, ledger, squares, n_listed, n_listed, count);
}

void greedy_round(const Problem *problem, Ledger *ledger, const int *order, int count)
{
    finish(problem, ledger, order, problem->n_squares, count, count);
}

void greedy_share_down(const Problem *problem, Ledger *ledger, const int *origins, int count)
{
    Arena *scratch = arena_open(problem->host);
    IntVector squares = problem_squares_from(scratch, problem, origins, count);
    int n_present = squares.count;
    Selection *selection = selection_create(
        scratch, problem_restrict(scratch, problem, squares.items, n_present, NULL));

    selection_adopt(selection, ints_ascending(scratch, n_present), n_present, n_present);
    for (int size = n_present; size >= ledger->first; size--) {
        selection_resize(selection, size);
        offer(ledger, selection);
    }
    arena_close(scratch);
}
