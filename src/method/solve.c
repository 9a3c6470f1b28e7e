#include "method/solve.h"

#include "improve/greedy.h"

static void cheapest_step(void *context)
{
    Job *job = context;

    job->options->method->cheapest(job->scaled.problem, job->board, job->options->effort);
}

static void densest_step(void *context)
{
    Job *job = context;

    job->options->method->densest(job->scaled.problem, job->board, job->options->effort);
}

/* Gives the board a selection for every target, or says why there is none. */
static Verdict find_first_answers(Job *job, Value target, const Record *earlier,
                                  Shortfall *shortfall)
{
    const Problem *problem = job->scaled.problem;
    Scoreboard *board = job->board;
    IntVector sites = {0};

    if (job->presolved.broken_zone == NO_ZONE)
        greedy_start(problem, board);
    if (earlier) {
        greedy_share_down(problem, board, earlier->sites, earlier->count);
    } else if (scoreboard_record(board, board->last)->value < 0) {
        Verdict verdict = feasibility_search(job, target, &sites, shortfall);

        if (verdict != VERDICT_ANSWERED)
            return verdict;
        greedy_share_down(problem, board, sites.items, sites.count);
    }
    return VERDICT_ANSWERED;
}

static Goal least_weight_goal(const Job *job, Value target)
{
    double enough =
        ldexp(job->options->good_enough - job->presolved.base, job->scaled.scale.shift) -
        job->scaled.n_rounded;

    return (Goal){LEAST_WEIGHT, target, (Weight)fmin(fmax(enough, 0), (double)MAX_PRICE),
                  job->options->epsilon};
}

/*
 * Weights are scaled to a ceiling that the largest target's answer does not exceed. Targets whose
 * answers turn out far smaller, tiny beside huge, are solved again under a lower one.
 */
Solution solve_cheapest(Arena *arena, const Instance *instance, Value first, Value last,
                        const Options *options)
{
    Job job = job_begin(arena, instance, options);
    Solution solution = {.n_answers = (int)(last - first + 1),
                         .answers = NEW(arena, Answer, last - first + 1)};
    Value lowest = presolve_target(&job.presolved, first);
    Value target = first <= last ? presolve_target(&job.presolved, last) : lowest - 1;

    for (double ceiling = presolve_ceiling(job.host, &job.presolved, target); target >= lowest;) {
        Arena *pass = arena_open(job.host);
        Scoreboard *earlier = job.board;

        job.scaled = presolve_scale(pass, &job.presolved, ceiling);
        job.board = job_board(&job, pass, least_weight_goal(&job, target), lowest);
        solution.verdict = find_first_answers(
            &job, last, earlier ? scoreboard_record(earlier, target) : NULL, &solution.shortfall);
        if (earlier)
            arena_close(earlier->arena);
        if (solution.verdict != VERDICT_ANSWERED) {
            arena_close(pass);
            return solution;
        }

        bool may_go_on = results_are_coarse(&job, scoreboard_record(job.board, target)) ||
                         job_run(&job, cheapest_step, &job);

        for (; target >= lowest &&
               !(may_go_on && results_are_coarse(&job, scoreboard_record(job.board, target)));
             target--)
            solution.answers[target - lowest] =
                results_cheapest(&job, scoreboard_record(job.board, target));
        if (target >= lowest)
            ceiling =
                ldexp((double)(scoreboard_record(job.board, target)->upper + job.scaled.n_rounded),
                      -job.scaled.scale.shift);
    }
    if (job.board)
        arena_close(job.board->arena);
    results_finish_curve(&job, &solution);
    return solution;
}

/* How far a sum may pass max_covered: 0.1 + 0.2 fits 0.3, as does whatever rounds to it. */
static double rounding_allowance(const Presolved *presolved, double max_covered)
{
    double last_digit = max_covered > 0 ? nextafter(max_covered, INFINITY) - max_covered : 0;

    return presolved->has_fractions ? 4 * last_digit : last_digit / 2;
}

/* Where greedy cannot meet the floors within the weight: the lightest selection that meets them. */
static Solution meet_floors(Job *job, double max_covered)
{
    Options options = *job->options;
    int64_t before = job->host->work;

    options.epsilon = 0;
    options.good_enough = max_covered;

    Solution floors = solve_cheapest(job->arena, job->presolved.instance, 0, 0, &options);
    const Answer *answer = floors.answers;

    job->work_left -= job->host->work - before;
    if (floors.verdict == VERDICT_ANSWERED &&
        answer->covered.weight > max_covered + rounding_allowance(&job->presolved, max_covered)) {
        floors.verdict = answer->bound > max_covered ? VERDICT_CANNOT_FIT : VERDICT_NO_FIT_FOUND;
        floors.shortfall = (Shortfall){.condition = CONDITION_FLOORS_WEIGHT,
                                       .weight = answer->covered.weight,
                                       .least = answer->bound};
    }
    return floors;
}

/* Opens the board for the most value, with greedy's answer if that finds one. */
static void start_densest(Job *job, Arena *pass, double max_covered)
{
    double reachable = fmin(max_covered, 2 * (job->presolved.base + job->presolved.total));
    double share = fmax(reachable - job->presolved.base, 0);
    double allowance = rounding_allowance(&job->presolved, reachable);

    job->scaled = presolve_scale(pass, &job->presolved, share + allowance);

    int shift = job->scaled.scale.shift;
    Weight budget = (Weight)ldexp(share, shift) + (Weight)ldexp(allowance, shift);

    job->scaled.problem = problem_within(pass, job->scaled.problem, budget);
    job->board = job_board(job, pass, (Goal){MOST_VALUE, 0, budget, job->options->epsilon}, 0);
    if (job->presolved.broken_zone == NO_ZONE && job->presolved.base <= max_covered + allowance)
        greedy_start(job->scaled.problem, job->board);
}

static double weight_of_fixed(const Job *job)
{
    Arena *scratch = arena_open(job->host);
    double base = job->presolved.instance->zones.count > 0
                      ? presolve(scratch, job->presolved.instance, false).base
                      : job->presolved.base;

    arena_close(scratch);
    return base;
}

Solution solve_densest(Arena *arena, const Instance *instance, double max_covered,
                       const Options *options)
{
    Job job = job_begin(arena, instance, options);
    Solution solution = {
        .n_answers = 1,
        .shortfall = {.condition = CONDITION_FIXED_WEIGHT, .weight = weight_of_fixed(&job)}};

    if (solution.shortfall.weight > max_covered + rounding_allowance(&job.presolved, max_covered)) {
        solution.verdict = VERDICT_CANNOT_FIT;
        return solution;
    }

    Arena *pass = arena_open(job.host);

    start_densest(&job, pass, max_covered);

    Record *record = job.board->records;

    if (record->value < 0) {
        Solution floors = meet_floors(&job, max_covered);

        if (floors.verdict == VERDICT_ANSWERED)
            greedy_finish_origins(job.scaled.problem, job.board, record, floors.answers->sites,
                                  floors.answers->n_sites);
        if (record->value < 0) {
            arena_close(pass);
            floors.verdict =
                floors.verdict == VERDICT_ANSWERED ? VERDICT_NO_FIT_FOUND : floors.verdict;
            return floors;
        }
    }
    job_run(&job, densest_step, &job);

    Answer *answer = solution.answers = NEW(arena, Answer, 1);

    *answer = results_answer(&job, record);
    answer->p = answer->value;
    answer->bound = results_bound(&job, record);
    arena_close(pass);
    solution.recounter = recounter_create(arena, instance, answer, 1);
    answer->covered = recount_answer(&solution.recounter, answer, NULL, NULL);
    /* Rounded fractions can add up to a last digit over the budget. */
    if (!options->method->is_bicriteria && answer->covered.weight < max_covered * (1 + 0x1p-40))
        answer->covered.weight = fmin(answer->covered.weight, max_covered);
    results_grade(answer, (double)answer->value, options);
    return solution;
}
