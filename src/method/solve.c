#include "method/solve.h"

#include "improve/greedy.h"

static void run_method(void *context)
{
    Job *job = context;
    const Method *method = job->options->method;

    (job->question->has_target ? method->cheapest : method->densest)(
        job->scaled.problem, job->board, job->options->effort);
}

static bool has_answer(const Job *job)
{
    return scoreboard_record(job->board, job->board->last)->value >= 0;
}

static void start_from(const Job *job, const int *sites, int count)
{
    greedy_resume(job->scaled.problem, job->board, scoreboard_record(job->board, job->board->last),
                  sites, count);
}

/* NOLINTBEGIN(misc-no-recursion): one level deep, as the inner question has a target */

/* Where greedy cannot meet the minimums within the weight, the lightest selection that meets them
 * may. */
static Verdict meet_minimums(Job *job, Shortfall *shortfall)
{
    Question lightest = *job->question;
    Options options = *job->options;
    int64_t before = job->host->work;
    double most = lightest.max_weight + job_allowance(job);

    lightest.has_target = true;
    lightest.target = 0;
    options.epsilon = 0;
    options.good_enough = lightest.max_weight;

    Solution found = question_solve(job->arena, &lightest, &options);

    job->work_left -= job->host->work - before;
    *shortfall = found.shortfall;
    if (found.verdict != VERDICT_ANSWERED)
        return found.verdict;
    *shortfall = (Shortfall){.condition = CONDITION_MINIMUMS_WEIGHT,
                             .weight = found.answers->covered.weight,
                             .least = found.answers->bound};
    if (shortfall->weight <= most)
        start_from(job, found.answers->sites, found.answers->n_sites);
    return has_answer(job) ? VERDICT_ANSWERED
           : shortfall->weight > most && shortfall->least > lightest.max_weight
               ? VERDICT_CANNOT_FIT
               : VERDICT_NO_FIT_FOUND;
}

/* Gives the board a selection for every goal, or says why there is none. */
static Verdict find_first_answers(Job *job, const Scoreboard *earlier, Shortfall *shortfall)
{
    const Question *question = job->question;
    const Presolved *presolved = &job->presolved;
    double most = question->has_target ? INFINITY : question->max_weight + job_allowance(job);
    IntVector sites = {0};

    if (presolved->base > most) {
        Arena *scratch = arena_open(job->host);

        *shortfall = (Shortfall){.condition = CONDITION_FIXED_WEIGHT,
                                 .weight = presolve(scratch, question, false).base};
        arena_close(scratch);
        if (shortfall->weight > most)
            return VERDICT_CANNOT_FIT;
    } else if (presolve_is_open(presolved)) {
        if (question->start.count > 0)
            start_from(job, question->start.items, question->start.count);
        greedy_start(job->scaled.problem, job->board);
    }
    if (earlier) {
        const Record *record = scoreboard_record(earlier, job->board->last);

        sites = (IntVector){record->sites, record->count, 0};
    } else if (has_answer(job)) {
        return VERDICT_ANSWERED;
    } else if (!question->has_target) {
        return meet_minimums(job, shortfall);
    } else {
        Verdict verdict = feasibility_search(job, &sites, shortfall);

        if (verdict != VERDICT_ANSWERED)
            return verdict;
    }
    greedy_pass_down(job->scaled.problem, job->board, sites.items, sites.count);
    return VERDICT_ANSWERED;
}

static Leniency leniency_of(const Job *job, const Record *record)
{
    const Method *method = job->options->method;
    double rival = job->question->has_target
                       ? scale_weight(&job->scaled.scale, record->upper + job->scaled.n_rounded)
                       : job->question->max_weight;

    return method->is_bicriteria
               ? (Leniency){1 + job->options->epsilon, method->weight_factor * rival}
               : STRICT;
}

/* Scales the weights so that none that matters is above the scope, and opens a board for the
 * targets. */
static void open_board(Job *job, Arena *arena, double scope, WholeValue lowest, WholeValue highest)
{
    job->scaled = presolve_scale(arena, &job->presolved, scope);

    Goal goal = job_goal(job);

    goal.target = highest;
    if (!job->question->has_target)
        job->scaled.problem = problem_within(arena, job->scaled.problem, goal.max_weight);
    job->board = job_board(job, arena, goal, lowest);
}

static bool needs_lower_scope(const Job *job, WholeValue target)
{
    return job->question->has_target &&
           results_are_coarse(job, scoreboard_record(job->board, target));
}

/* Targets whose answers turn out far below the scope, tiny beside huge, are solved again under a
 * lower one. */
Solution question_solve(Arena *arena, const Question *question, const Options *options)
{
    Job job = job_begin(arena, question, options);
    int count = question->n_smaller + 1;
    Solution solution = {.n_answers = count, .answers = NEW(arena, Answer, count)};
    Leniency *leniencies = NEW(arena, Leniency, count);
    WholeValue target =
        question->has_target ? presolve_target(&job.presolved, question->target) : 0;
    WholeValue lowest = target - question->n_smaller;
    double scope = question->has_target ? presolve_scope(job.host, &job.presolved, target)
                                        : job_room(&job) + job_allowance(&job);

    ASSERT(lowest >= 0 && (count <= 1 || (question->has_target && !question->instance->value &&
                                          question->zones.count == 0)));
    while (target >= lowest) {
        Scoreboard *earlier = job.board;

        open_board(&job, arena_open(job.host), scope, lowest, target);
        solution.verdict = find_first_answers(&job, earlier, &solution.shortfall);
        if (earlier)
            arena_close(earlier->arena);
        if (solution.verdict != VERDICT_ANSWERED)
            break;

        bool may_go_on = needs_lower_scope(&job, target) || job_run(&job, run_method, &job);

        for (; target >= lowest && !(may_go_on && needs_lower_scope(&job, target)); target--) {
            leniencies[target - lowest] = leniency_of(&job, scoreboard_record(job.board, target));
            solution.answers[target - lowest] =
                results_bounded(&job, scoreboard_record(job.board, target));
        }
        if (target >= lowest)
            scope =
                ldexp((double)(scoreboard_record(job.board, target)->upper + job.scaled.n_rounded),
                      -job.scaled.scale.shift);
    }
    if (job.board)
        arena_close(job.board->arena);
    if (solution.verdict == VERDICT_ANSWERED)
        results_finish(&job, &solution, leniencies);
    return solution;
}

/* NOLINTEND(misc-no-recursion) */
