#include "search/local_search.h"

#include "base/attempt.h"
#include "improve/swap_atoms.h"
#include "improve/swap_sites.h"
#include "search/cooling.h"

enum {
    GROWTH = 4,
    LESSER_SHARE = 8,
    LONG_TURN = 1 << 29,
    PASSES_FIRST = 16, /* over the problem's arcs, that the bound has before the first turn */
};

static const double WIDE_GAP = 0.02;

static bool has_geometry(const Problem *problem)
{
    for (int site = 1; site < problem->n_sites; site++)
        if (problem_centre(problem, site).x != problem_centre(problem, 0).x ||
            problem_centre(problem, site).y != problem_centre(problem, 0).y)
            return true;
    return false;
}

/*
 * Shifted blocks find the better answers on a map without spacing, and a narrow gap has little to
 * give. Annealing gains little from very long turns, where the bound still does.
 */
static int64_t work_of_turn(const LocalSearch *search)
{
    bool is_needed =
        search->problem->spacing ? search->turn <= LONG_TURN : !has_geometry(search->problem);

    return search->turn / (is_needed && record_gap(search->record) > WIDE_GAP ? 1 : LESSER_SHARE);
}

static void take_turn(void *context)
{
    const LocalSearch *search = context;
    Arena *arena = arena_open(search->board->host);
    int64_t left = attempt_work_left(arena->host);
    int64_t work = LESSER(work_of_turn(search), left - left / 8);
    /* The interrupted step may be using the problem's scratch. */
    Problem own = *search->problem;

    own.atom_slot = NEW_ZEROED(arena, int, own.n_atoms);

    const Problem *problem =
        problem_within(arena, &own,
                       GREATER(scoreboard_wanted(search->board, search->record).most_weight,
                               search->record->upper));

    bool has_few_atoms = problem->n_atoms > 0 && problem->n_atoms < 2 * (int64_t)problem->n_sites &&
                         problem->worth->zones.count == 1;

    if (problem->spacing) {
        cool(problem, search->board, search->record, work);
    } else if (problem->n_sites > 0) {
        if (has_few_atoms)
            swap_atoms(problem, search->board, search->record, work / 2);
        swap_sites(problem, search->board, search->record, has_few_atoms ? work / 2 : work);
    }
    arena_close(arena);
}

static int64_t interlude(void *context)
{
    LocalSearch *search = context;
    Host *host = search->board->host;

    if (scoreboard_settled(search->board, search->record) || search->record->value < 0)
        return host->work + search->turn;
    if (search->board->wording)
        host_report(host, "local search");
    if (attempt_run(host, 2 * search->turn, take_turn, search) == OUTCOME_OUT_OF_MEMORY)
        return INT64_MAX;
    search->turn = LESSER(search->turn, UNLIMITED_WORK / GROWTH / GROWTH) * GROWTH;
    /* Without a map, the blocks are seldom narrow enough to prove much. */
    return host->work + search->turn / (has_geometry(search->problem) ? 1 : GROWTH * GROWTH);
}

void local_search_share(LocalSearch *search, int64_t first_turn)
{
    Host *host = search->board->host;

    search->turn = first_turn;
    while (search->turn < (int64_t)PASSES_FIRST * lists_total(&search->problem->atoms_of))
        search->turn *= GROWTH;
    attempt_share(host, interlude, search, host->work + 2 * search->turn);
}
