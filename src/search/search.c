#include "search/search.h"

#include "base/attempt.h"
#include "base/turns.h"
#include "improve/swap_atoms.h"
#include "improve/swap_sites.h"
#include "search/branching.h"
#include "search/cooling.h"
#include "search/proving.h"
#include "search/windows.h"
#include "bound/cuts.h"

typedef struct Search {
    const Problem *problem;
    Scoreboard *board;
    Record *record;
    Effort effort;
    bool has_map, cuts_first;
    Pricer pricer;
    Prover prover;
    Windows windows;
    Cooler cooler;
    int n_merged, n_idle_local;
    int n_provers; /* that are still at work; without one, the others end once they are idle */
    Tree *tree;
    int64_t work, local_work; /* of the present turn, and of local search's last */
} Search;

static const Claim NOT_YET = {1, 0};

static bool is_settled(const Search *search)
{
    return scoreboard_settled(search->board, search->record);
}

/* Blocks know nothing of caps. */
static bool rounds_can_keep(const Problem *problem)
{
    return problem->valuation->caps.count == 0;
}

/* Most narrow gaps close in the rounds of the first width, which others would then only delay. */
static bool proof_is_near(const Search *search)
{
    return search->prover.division.n_regions > 0 && search->prover.fitted_width == 0 &&
           search->prover.width > 0 && record_gap(search->record) < NARROW_GAP;
}

static void try_core(void *context)
{
    Search *search = context;

    windows_try(&search->windows, &search->pricer, WINDOW_OF_CORE);
}

/* The relaxation gives a bound, answers by rounding, and the sites that need no more thought. */
static Claim price(Search *search)
{
    Host *host = search->board->host;
    Pricer *pricer = &search->pricer;
    int64_t end = host->work + search->work;
    bool was_ready = pricer_is_ready(pricer);

    if (search->cuts_first && search->prover.fitted_width == 0)
        return NOT_YET;
    do {
        int64_t before = host->work;

        pricer_pass(pricer);
        /* No further pass would end, but the sites that it favours are far fewer. */
        if (attempt_work_left(host) < 2 * (host->work - before) && pricer->pouring->n_passes > 1 &&
            !search->effort.no_windows && search->record->value >= 0 && !is_settled(search))
            attempt_fits(host, try_core, search);
    } while (host->work < end && !is_settled(search) && (was_ready || !pricer_is_ready(pricer)) &&
             pricer->n_idle % IDLE_PASSES != IDLE_PASSES - 1);
    return pricer->n_idle >= LAST_IDLE_PASS
               ? NO_CLAIM
               : (Claim){pricer->n_idle >= IDLE_PASSES || proof_is_near(search) ? MINOR_PORTION : 1,
                         0};
}

/* The block DAG proves most answers on a map. */
static Claim prove(Search *search)
{
    if (search->effort.no_rounds || !rounds_can_keep(search->problem))
        return NO_CLAIM;
    if (!pricer_is_ready(&search->pricer) && !search->cuts_first &&
        !search->prover.division.has_best_price)
        return NOT_YET;

    int64_t n_arcs = lists_total(&search->pricer.pouring->shares.problem->sites_of);
    bool is_spent = prover_is_spent(&search->prover);
    double portion =
        !search->has_map ? MINOR_PORTION
        : is_spent || (search->problem->spacing && record_gap(search->record) > WIDE_GAP)
            ? MODEST_PORTION
            : 1;

    if (!search->cuts_first && search->work < n_arcs * LEAST_ROUND_PASSES)
        return (Claim){portion, n_arcs * LEAST_ROUND_PASSES};

    int64_t most = GREATER(LESSER(search->work, UNLIMITED_WORK / 8) * 4,
                           search->cuts_first      ? n_arcs * ROUND_PASSES
                           : proof_is_near(search) ? NEAR_PROOF_TURN
                                                   : 0);
    Outcome outcome = prover_run(&search->prover, most);

    search->cuts_first &= outcome == OUTCOME_FINISHED;
    if (search->prover.width <= search->prover.fitted_width)
        return NO_CLAIM;
    return (Claim){portion, outcome == OUTCOME_OUT_OF_WORK ? most / 2 : 0};
}

static void search_locally(void *context)
{
    Search *search = context;
    Arena *arena = arena_open(search->board->host);
    int64_t work = LESSER(search->work, attempt_work_left(arena->host) / 8 * 7);
    const Problem *problem =
        problem_within(arena, search->problem,
                       GREATER(scoreboard_threshold(search->board, search->record).most_weight,
                               search->record->upper));
    bool has_few_atoms = problem->n_atoms > 0 && problem->n_atoms < 2 * (int64_t)problem->n_sites &&
                         problem->valuation->zones.count == 1;

    if (problem->spacing) {
        cool(&search->cooler, problem, search->board, search->record, work);
    } else if (problem->n_sites > 0) {
        if (has_few_atoms)
            swap_atoms(problem, search->board, search->record, work / 2);
        swap_sites(problem, search->board, search->record, has_few_atoms ? work / 2 : work);
    }
    arena_close(arena);
}

/* Moves of single sites find the best packings, and the best answers where there is no map. */
static Claim improve(Search *search)
{
    const Problem *problem = search->problem;
    int64_t n_arcs = lists_total(&problem->atoms_of) + problem->n_sites;
    int64_t enough = n_arcs * THOROUGH_LOCAL_PASSES;
    int64_t least =
        GREATER(LESSER(FIRST_LOCAL_TURN / FIRST_TURN * search->effort.first_turn, enough),
                n_arcs * FIRST_LOCAL_PASSES);
    double gap = record_gap(search->record);
    bool is_needed = (problem->spacing || !search->has_map) && gap > NARROW_GAP;
    /* Which farms meet the limits is found by many short turns, and not by one long one. */
    bool picks_farms = is_needed && problem->spacing && problem_has_limits(problem);
    double portion = !is_needed                ? MINOR_PORTION
                     : !search->has_map        ? MAPLESS_PORTION
                     : search->local_work == 0 ? 1
                                               : MODEST_PORTION;

    /* Of the local searches, only annealing keeps caps. */
    if (search->effort.no_local_search || (search->record->value < 0 && search->n_provers == 0) ||
        (problem->valuation->caps.count > 0 && !problem->spacing))
        return NO_CLAIM;
    if (search->work < least || search->record->value < 0)
        return (Claim){portion, least};
    if (search->board->wording)
        host_report(search->board->host, "local search");

    int64_t longest =
        picks_farms ? search->local_work + search->local_work / 7 : 8 * search->local_work;

    search->work = search->local_work = LESSER(search->work, GREATER(longest, 2 * least));
    if (!attempt_fits(search->board->host, search_locally, search))
        return NO_CLAIM;
    search->n_idle_local = record_gap(search->record) < gap ? 0 : search->n_idle_local + 1;
    if (search->n_idle_local > 0 && search->n_provers == 0 &&
        (search->work >= enough || (picks_farms && search->n_idle_local > LAST_IDLE_COOLING)))
        return NO_CLAIM;
    if (picks_farms)
        return (Claim){search->n_idle_local < IDLE_COOLINGS ? FARM_PORTION : MODEST_PORTION,
                       search->work};
    return claim_again(is_needed && search->n_idle_local == 0 ? GREATER(portion, 1) : portion,
                       search->work);
}

static bool windows_are_spent(const Search *search)
{
    return search->n_provers == 0 &&
           (search->record->value < 0 || search->windows.n_idle > search->problem->n_sites);
}

static void try_windows(void *context)
{
    Search *search = context;
    Host *host = search->board->host;

    for (int64_t end = host->work + search->work;
         host->work < end && !is_settled(search) && !windows_are_spent(search);) {
        windows_try(&search->windows, &search->pricer,
                    search->n_merged < search->prover.n_marked ? WINDOW_OF_PROMISING
                                                               : WINDOW_OF_PLACES);
        search->n_merged = search->prover.n_marked;
    }
}

/* Windows move whole farms. */
static Claim rearrange(Search *search)
{
    if (search->effort.no_windows || windows_are_spent(search) ||
        search->pricer.pouring->shares.problem->n_sites == 0)
        return NO_CLAIM;
    if (proof_is_near(search))
        return (Claim){WAITING_PORTION, 2 * search->effort.first_turn};
    if (search->pricer.n_idle < 2 || search->record->value < 0 ||
        search->work < 2 * search->effort.first_turn)
        return (Claim){1, 2 * search->effort.first_turn};
    if (!attempt_fits(search->board->host, try_windows, search))
        return NO_CLAIM;
    return (Claim){search->has_map && search->windows.n_idle < IDLE_WINDOWS ? 1 : MINOR_PORTION, 0};
}

/* Decisions on single sites prove what is too entangled for blocks. */
static Claim branch(Search *search)
{
    const Problem *problem = search->pricer.pouring->shares.problem;

    if (search->effort.no_branching)
        return NO_CLAIM;
    if (search->pricer.n_idle < 2 || problem->n_sites > MAX_BRANCHING_SITES)
        return search->pricer.n_idle >= LAST_IDLE_PASS ? NO_CLAIM : NOT_YET;
    return tree_grow(search->tree, search->pricer.pouring, search->work)
               ? (Claim){problem_has_limits(problem) || search->effort.no_rounds ? 1
                                                                                 : MINOR_PORTION,
                         0}
               : NO_CLAIM;
}

static Claim (*const TECHNIQUES[])(Search *) = {price, prove, improve, rearrange, branch};

static Claim take_turn(void *context, int number, int64_t work)
{
    Search *search = context;

    search->work = work;

    Claim claim = is_settled(search) ? NO_CLAIM : TECHNIQUES[number](search);

    search->n_provers -=
        claim.portion == 0 && (TECHNIQUES[number] == prove || TECHNIQUES[number] == branch);
    return claim;
}

static bool has_map(const Problem *problem)
{
    for (int site = 1; site < problem->n_sites; site++)
        if (problem_centre(problem, site).x != problem_centre(problem, 0).x ||
            problem_centre(problem, site).y != problem_centre(problem, 0).y)
            return true;
    return false;
}

static void solve_window(void *context, Pouring *pouring, Scoreboard *board);

static void solve_packing(void *context, const Problem *packing, Scoreboard *board)
{
    Effort effort = ((const Search *)context)->effort;

    effort.no_tilings = effort.no_local_search = effort.no_windows = true;
    effort.no_branching = rounds_can_keep(packing);
    search_goal(packing, board, board->records, effort);
}

static void search_from(const Problem *problem, Scoreboard *board, Record *record, Effort effort,
                        Pouring *given)
{
    Arena *arena = arena_open(problem->host);
    Weight heaviest = scoreboard_threshold(board, record).most_weight;
    Search search = {.problem = problem,
                     .board = board,
                     .record = record,
                     .effort = effort,
                     .has_map = has_map(problem),
                     .n_provers = 2,
                     .cuts_first = !effort.no_rounds && rounds_can_keep(problem) &&
                                   cuts_can_price(problem) &&
                                   lists_total(&problem->sites_of) <= FEW_ARCS,
                     .pricer = pricer_open(problem, board, record, given),
                     .windows = {solve_window, &search},
                     .cooler = {solve_packing, &search,
                                problem->spacing && !effort.no_local_search
                                    ? NEW_ZEROED(arena, int, problem->instance->n_sites)
                                    : NULL},
                     .tree = tree_create(arena, board, record)};

    search.prover = prover_open(arena, &search.pricer, effort);
    search.windows.promising = search.prover.promising;
    turns_take(problem->host,
               (Tasks){sizeof TECHNIQUES / sizeof *TECHNIQUES, {1, 0}, take_turn, &search},
               effort.first_turn, UNLIMITED_WORK);
    while (prover_step_down(&search.prover, heaviest))
        continue;
    tree_close(search.tree);
    prover_close(&search.prover);
    pricer_close(&search.pricer);
    arena_close(arena);
}

static void solve_window(void *context, Pouring *pouring, Scoreboard *board)
{
    Effort effort = ((const Search *)context)->effort;

    effort.no_tilings = effort.no_local_search = effort.no_windows = effort.no_rounds = true;
    effort.no_branching = false;
    effort.first_turn = effort.first_turn / 4 + 1;
    search_from(pouring->shares.problem, board, board->records, effort, pouring);
}

void search_goal(const Problem *problem, Scoreboard *board, Record *record, Effort effort)
{
    if (scoreboard_settled(board, record))
        return;

    Arena *arena = arena_open(problem->host);

    problem = problem_within(arena, problem, scoreboard_threshold(board, record).most_weight);
    if (board->wording)
        host_report(problem->host, "pricing %d sites over %d atoms", problem->n_sites,
                    problem->n_atoms);

    search_from(problem, board, record, effort, NULL);
    arena_close(arena);
}
