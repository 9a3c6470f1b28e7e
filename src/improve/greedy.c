#include "improve/greedy.h"

#include "improve/selection.h"

static void offer(Scoreboard *board, const Selection *selection)
{
    scoreboard_offer(board, selection->problem, selection->sites, selection->count,
                     selection->weight);
}

int greedy_start(const Problem *problem, Scoreboard *board)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    while (selection->count < board->last && selection_resize(selection, selection->count + 1))
        offer(board, selection);

    int count = selection->count;

    arena_close(scratch);
    return count;
}

static void fit_budget(Selection *selection, Scoreboard *most_sites)
{
    while (selection->weight > most_sites->records->goal.max_weight)
        selection_drop(selection, selection_dearest(selection));
    for (int next = selection_cheapest(selection);
         next >= 0 &&
         selection->weight + selection->marginal[next] <= most_sites->records->goal.max_weight;
         next = selection_cheapest(selection))
        selection_add(selection, next);
    offer(most_sites, selection);
}

void greedy_fill(const Problem *problem, Scoreboard *most_sites, const int *origins, int count)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);
    IntVector sites = problem_sites_from(scratch, problem, origins, count);

    selection_adopt(selection, sites.items, sites.count, count);
    fit_budget(selection, most_sites);
    arena_close(scratch);
}

/* Puts the cheapest other site in this one's place, if that covers less. */
static bool swap_out(Selection *selection, int site)
{
    if (selection->marginal[site] == 0)
        return false;
    selection_drop(selection, site);

    int other = selection_cheapest(selection);
    bool better = selection->marginal[other] < selection->marginal[site];

    selection_add(selection, better ? other : site);
    return better;
}

static void swap_while_better(Arena *scratch, Selection *selection, Scoreboard *board)
{
    for (bool improved = true; improved && !scoreboard_settled(board, selection->count);) {
        int *chosen = ints_copy(scratch, selection->sites, selection->count);

        improved = false;
        for (int i = 0; i < selection->count; i++)
            improved |= swap_out(selection, chosen[i]);
        arena_free(scratch, chosen);
        offer(board, selection);
    }
}

static void finish(const Problem *problem, Scoreboard *board, const int *sites, int n_listed,
                   int n_adopted, int count)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    selection_adopt(selection, sites, n_listed, n_adopted);
    if (selection_resize(selection, count)) {
        offer(board, selection);
        swap_while_better(scratch, selection, board);
    }
    if (board->parent)
        fit_budget(selection, board->parent);
    arena_close(scratch);
}

void greedy_finish(const Problem *problem, Scoreboard *board, const int *sites, int n_listed,
                   int count)
{
    finish(problem, board, sites, n_listed, n_listed, count);
}

void greedy_round(const Problem *problem, Scoreboard *board, const int *order, int count)
{
    finish(problem, board, order, problem->n_sites, count, count);
}

void greedy_share_down(const Problem *problem, Scoreboard *board, const int *origins, int count)
{
    Arena *scratch = arena_open(problem->host);
    IntVector sites = problem_sites_from(scratch, problem, origins, count);
    int n_present = sites.count;
    Selection *selection =
        selection_create(scratch, problem_restrict(scratch, problem, sites.items, n_present, NULL));

    selection_adopt(selection, ints_ascending(scratch, n_present), n_present, n_present);
    for (int size = n_present; size >= board->first; size--) {
        selection_resize(selection, size);
        offer(board, selection);
    }
    arena_close(scratch);
}
