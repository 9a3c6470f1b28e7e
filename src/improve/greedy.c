#include "improve/greedy.h"

#include "base/sort.h"
#include "improve/selection.h"

enum {
    MAX_REPLACEMENTS = 8, /* for one site in a swap */
};

static void offer(Scoreboard *board, const Selection *selection)
{
    ASSERT(selection->weight <= problem_total(selection->problem));
    if (selection->n_short == 0)
        scoreboard_offer(board, selection->problem, selection->sites, selection->count,
                         selection->value, selection->weight);
}

static bool fits(const Selection *selection, int site, Weight max_weight)
{
    return site >= 0 && selection_allows(selection, site) &&
           selection->weight + selection->marginal[site] <= max_weight;
}

static void fit_weight(Selection *selection, Weight max_weight)
{
    const Problem *problem = selection->problem;

    while (selection->weight > max_weight && selection_dearest(selection) >= 0)
        selection_drop(selection, selection_dearest(selection));
    while (fits(selection, selection_cheapest(selection, NO_ZONE), max_weight))
        selection_add(selection, selection_cheapest(selection, NO_ZONE));
    /* A site of less value may fit where the cheapest does not. */
    for (int site = 0; site < problem->n_sites && problem->valuation->value; site++)
        if (fits(selection, site, max_weight))
            selection_add(selection, site);
    host_work(problem->host, problem->n_sites);
}

void greedy_start(const Problem *problem, Scoreboard *board)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    if (!seeks_least_weight(board->records) && selection_reach(selection, 0)) {
        fit_weight(selection, board->records->goal.max_weight);
        offer(board, selection);
    }
    for (WholeValue target = board->first;
         seeks_least_weight(board->records) && target <= board->last &&
         selection_reach(selection, target);
         target++)
        offer(board, selection);
    arena_close(scratch);
}

/* Puts the cheapest others in this site's place, if that covers less. */
static bool swap_out(Selection *selection, int site, WholeValue target)
{
    int zone = problem_zone(selection->problem, site);
    Wide before = selection->weight;
    int added[MAX_REPLACEMENTS];
    int n_added = 0;

    if (selection->place[site] < 0 || selection->marginal[site] == 0)
        return false;
    selection_drop(selection, site);
    while ((selection->n_short > 0 || selection->value < target) && n_added < MAX_REPLACEMENTS) {
        int other = selection_cheapest(selection, selection->n_short > 0 ? zone : NO_ZONE);

        if (other < 0 || selection->weight + selection->marginal[other] >= before)
            break;
        selection_add(selection, added[n_added++] = other);
    }
    if (selection->n_short == 0 && selection->value >= target)
        return true;
    while (n_added > 0)
        selection_drop(selection, added[--n_added]);
    selection_add(selection, site);
    return false;
}

static bool swap_each(Arena *scratch, Selection *selection, WholeValue target)
{
    int count = selection->count;
    int *chosen = ints_copy(scratch, selection->sites, count);
    bool improved = false;

    for (int i = 0; i < count; i++)
        improved |= swap_out(selection, chosen[i], target);
    arena_free(scratch, chosen);
    return improved;
}

static void finish(Arena *scratch, Selection *selection, Scoreboard *board, const Record *record)
{
    bool for_value = !seeks_least_weight(record);

    if (!selection_reach(selection, for_value ? selection->value : record->goal.target))
        return;
    do {
        if (for_value)
            fit_weight(selection, record->goal.max_weight);
        offer(board, selection);
    } while (!scoreboard_settled(board, record) &&
             swap_each(scratch, selection, for_value ? selection->value : record->goal.target));
}

void greedy_finish(const Problem *problem, Scoreboard *board, const Record *record,
                   const int *sites, int count)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    selection_adopt(selection, sites, count, INFINITE_VALUE);
    finish(scratch, selection, board, record);
    arena_close(scratch);
}

void greedy_finish_origins(const Problem *problem, Scoreboard *board, const Record *record,
                           const int *origins, int count)
{
    Arena *scratch = arena_open(problem->host);
    IntVector sites = problem_sites_from(scratch, problem, origins, count);

    greedy_finish(problem, board, record, sites.items, sites.count);
    arena_close(scratch);
}

void greedy_resume(const Problem *problem, Scoreboard *board, const Record *record,
                   const int *origins, int count)
{
    Arena *scratch = arena_open(problem->host);
    IntVector sites = problem_sites_from(scratch, problem, origins, count);
    Selection *selection = selection_create(scratch, problem);
    bool for_value = !seeks_least_weight(record);

    selection_adopt(selection, sites.items, sites.count, INFINITE_VALUE);
    if (selection_reach(selection, for_value ? selection->value : record->goal.target)) {
        if (for_value)
            fit_weight(selection, record->goal.max_weight);
        offer(board, selection);
    }
    arena_close(scratch);
}

void greedy_round(const Problem *problem, Scoreboard *board, const Record *record, const int *order)
{
    Arena *scratch = arena_open(problem->host);
    Selection *selection = selection_create(scratch, problem);

    for (int i = 0; i < problem->n_sites && selection->n_short > 0; i++)
        if (selection_is_short(selection, problem_zone(problem, order[i])))
            selection_adopt(selection, &order[i], 1, INFINITE_VALUE);
    if (seeks_least_weight(record))
        selection_adopt(selection, order, problem->n_sites, record->goal.target);
    for (int i = 0; i < problem->n_sites && !seeks_least_weight(record) &&
                    selection->weight <= record->goal.max_weight;
         i++)
        selection_adopt(selection, &order[i], 1, INFINITE_VALUE);
    finish(scratch, selection, board, record);
    arena_close(scratch);
}

/* The selection of these sites of the instance, in the problem of them alone. */
static Selection *select_alone(Arena *arena, const Problem *problem, const int *origins, int count)
{
    IntVector sites = problem_sites_from(arena, problem, origins, count);
    Selection *selection =
        selection_create(arena, problem_restrict(arena, problem, sites.items, sites.count, NULL));

    selection_adopt(selection, ints_ascending(arena, sites.count), sites.count, INFINITE_VALUE);
    return selection;
}

void greedy_pass_down(const Problem *problem, Scoreboard *board, const int *origins, int count)
{
    ASSERT(seeks_least_weight(board->records));

    Arena *scratch = arena_open(problem->host);
    Selection *selection = select_alone(scratch, problem, origins, count);

    for (WholeValue target = LESSER(selection->value, board->last); target >= board->first;
         target--)
        if (selection_reach(selection, target))
            offer(board, selection);
    arena_close(scratch);
}

void greedy_trim(const Problem *problem, Record *record)
{
    ASSERT(seeks_least_weight(record));

    WholeValue least = problem->valuation->value ? INFINITE_VALUE : 1;

    for (int i = 0; i < record->count && problem->valuation->value; i++)
        least = LESSER(least, problem->valuation->value[record->sites[i]]);
    if (record->value - least < record->goal.target)
        return;

    Arena *scratch = arena_open(problem->host);
    Selection *selection = select_alone(scratch, problem, record->sites, record->count);
    const Problem *chosen = selection->problem;
    Keyed *dearest_first = NEW(scratch, Keyed, chosen->n_sites);

    selection_reach(selection, record->goal.target);
    for (int site = 0; site < chosen->n_sites; site++)
        dearest_first[site] = (Keyed){~(uint64_t)selection->marginal[site], site};
    sort_keyed(problem->host, dearest_first, chosen->n_sites);
    for (int i = 0; i < chosen->n_sites; i++) {
        int site = dearest_first[i].item;

        if (selection->place[site] >= 0 && selection_spares(selection, site) &&
            selection->value - problem_value(chosen, site) >= record->goal.target)
            selection_drop(selection, site);
    }
    for (int i = 0; i < selection->count; i++)
        record->sites[i] = chosen->origin[selection->sites[i]];
    record->count = selection->count;
    record->value = selection->value;
    record->upper = (Weight)selection->weight;
    arena_close(scratch);
}
