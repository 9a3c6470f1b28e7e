#include "method/solve.h"

#include <math.h>

#include "base/attempt.h"
#include "base/sort.h"
#include "model/presolve.h"
#include "improve/greedy.h"
#include "search/packing.h"

/* A rounded answer this far below the ceiling has lost digits that a lower ceiling would keep. */
static const Weight COARSE = INT64_C(1) << (WEIGHT_BITS - 9);

typedef struct Job {
    Arena *arena;
    Host *host;
    const Options *options;
    Presolved presolved;
    int64_t work_left;
    Scaled scaled;
    Scoreboard *board;
    Scoreboard *most_sites;
} Job;

static Job begin_job(Arena *arena, const Instance *instance, const Options *options)
{
    const Method *method = options->method;

    if (method->is_scheme && instance->spacing)
        host_fail(arena->host, FAILURE_BEYOND_METHOD, "It cannot keep a min_distance.");
    if (method->check)
        method->check(arena->host, instance);
    return (Job){.arena = arena,
                 .host = arena->host,
                 .options = options,
                 .presolved = presolve(arena, instance),
                 .work_left = options->max_work};
}

/* Runs a step within the limits; false if it met one. */
static bool run_limited(Job *job, void (*step)(void *))
{
    static const char *const LIMITS[] = {[OUTCOME_OUT_OF_WORK] = "minpu.work_limit",
                                         [OUTCOME_OUT_OF_TIME] = "time_limit",
                                         [OUTCOME_OUT_OF_MEMORY] = "minpu.memory_limit"};
    int64_t before = job->host->work;
    Outcome outcome = attempt_run(job->host, job->work_left, step, job);

    job->work_left -= job->host->work - before;
    if (outcome == OUTCOME_FINISHED)
        return true;
    if (job->options->method->is_scheme)
        host_fail(job->host, FAILURE_METHOD_LIMIT, "Its blocks outgrew %s.", LIMITS[outcome]);
    host_report(job->host, "stopped at %s", LIMITS[outcome]);
    return false;
}

static void cheapest_step(void *context)
{
    Job *job = context;

    job->options->method->cheapest(job->scaled.problem, job->board, job->options->effort);
}

static void densest_step(void *context)
{
    Job *job = context;

    job->options->method->densest(job->scaled.problem, job->most_sites, job->options->effort);
}

static void packing_step(void *context)
{
    Job *job = context;

    packing_search(job->scaled.problem, job->most_sites, job->board->last, job->options->effort);
}

/* Gives the board a selection for every count, or says why there is none. */
static Verdict find_first_answers(Job *job, const Scoreboard *earlier)
{
    const Problem *problem = job->scaled.problem;
    Scoreboard *board = job->board;
    int n_fitted = greedy_start(problem, board);

    if (earlier) {
        greedy_share_down(problem, board, scoreboard_record(earlier, board->last)->sites,
                          board->last);
    } else if (n_fitted < board->last) {
        job->most_sites = scoreboard_for_most(board->arena, problem, board->scale, 0, 0);
        run_limited(job, packing_step);
        if (job->most_sites->records->count < board->last) {
            job->most_sites->records->count = GREATER(job->most_sites->records->count, n_fitted);
            return job->most_sites->records->most < board->last ? VERDICT_CANNOT_FIT
                                                                : VERDICT_NO_FIT_FOUND;
        }
        greedy_share_down(problem, board, job->most_sites->records->sites,
                          job->most_sites->records->count);
    }
    return VERDICT_ANSWERED;
}

static bool is_coarse(const Job *job, int count)
{
    int n_rounded = job->scaled.n_rounded;

    return n_rounded > 0 && scoreboard_record(job->board, count)->upper + n_rounded < COARSE;
}

static Answer new_answer(const Job *job, const int *sites, int count)
{
    const IntVector *fixed = &job->presolved.fixed;
    int total = fixed->count + count;
    Answer answer = {.n_sites = total, .sites = NEW(job->arena, int, total)};
    Keyed *entries = NEW(job->arena, Keyed, total);

    for (int i = 0; i < total; i++) {
        int site = i < fixed->count ? fixed->items[i] : sites[i - fixed->count];

        entries[i] = (Keyed){(uint64_t)job->presolved.instance->rank[site], site};
    }
    sort_into(job->host, entries, total, answer.sites);
    arena_free(job->arena, entries);
    return answer;
}

/* The board's answer, with an infinite bound if it is proven: that is set from the recount. */
static Answer scoreboard_answer(const Job *job, int count)
{
    Scoreboard *board = job->board;
    const Record *record = scoreboard_record(board, count);
    bool bicriteria = job->options->method->is_bicriteria;
    Answer answer = new_answer(job, record->sites, record->count);

    answer.p = count + board->scale.n_fixed;
    answer.bound = scale_weight(&board->scale, record->lower);
    if (!bicriteria && record->lower == record->upper && !is_coarse(job, count))
        answer.bound = INFINITY;
    else if (job->scaled.n_rounded > 0 || answer.bound != floor(answer.bound))
        answer.bound *= 1 - 0x1p-48; /* rounding of the conversion and of the recount */
    return answer;
}

static void grade(Answer *answer, double value, const Options *options)
{
    double larger = fmax(value, answer->bound);
    double smaller = fmin(value, answer->bound);

    answer->gap = larger > smaller ? (larger - smaller) / larger : 0;
    if (options->method->is_bicriteria)
        answer->status = STATUS_BICRITERIA;
    else if (larger == smaller)
        answer->status = STATUS_OPTIMAL;
    else if (options->epsilon > 0 && larger <= (1 + options->epsilon) * smaller * (1 + 0x1p-44))
        answer->status = STATUS_WITHIN_EPSILON;
    else
        answer->status = STATUS_LIMIT_REACHED;
}

/* Drops the last sites that are not fixed from a larger answer's, to leave at most p. */
static void borrow_sites(const Job *job, Answer *answer, const Answer *larger)
{
    int room = answer->p - job->presolved.fixed.count;

    answer->sites = NEW(job->arena, int, answer->p);
    answer->n_sites = 0;
    for (int i = 0; i < larger->n_sites; i++)
        if (job->presolved.instance->fixed[larger->sites[i]] || room-- > 0)
            answer->sites[answer->n_sites++] = larger->sites[i];
}

/* Recounts the answers, and makes weights and bounds rise with the count. */
static void finish_curve(const Job *job, Solution *solution)
{
    Answer *answers = solution->answers;
    int count = solution->n_answers;

    solution->recounter = recounter_create(job->arena, job->presolved.instance, answers, count);
    for (int i = count - 1; i >= 0; i--) {
        answers[i].covered = recount_answer(&solution->recounter, &answers[i], NULL, NULL);
        if (i + 1 < count && answers[i].covered.weight > answers[i + 1].covered.weight) {
            borrow_sites(job, &answers[i], &answers[i + 1]);
            answers[i].covered = recount_answer(&solution->recounter, &answers[i], NULL, NULL);
        }
    }
    for (int i = 0; i < count; i++) {
        if (i > 0)
            answers[i].bound = fmax(answers[i].bound, answers[i - 1].bound);
        if (!job->options->method->is_bicriteria)
            answers[i].bound = fmin(answers[i].bound, answers[i].covered.weight);
        grade(&answers[i], answers[i].covered.weight, job->options);
    }
}

/*
 * Weights are scaled to a ceiling that the largest count's answer does not exceed. Counts whose
 * answers turn out far smaller, tiny beside huge, are solved again under a lower one.
 */
Solution solve_cheapest(Arena *arena, const Instance *instance, int first, int last,
                        const Options *options)
{
    Job job = begin_job(arena, instance, options);
    Solution solution = {.n_answers = last - first + 1,
                         .answers = NEW(arena, Answer, last - first + 1)};
    int n_fixed = job.presolved.fixed.count;

    first -= n_fixed;
    last -= n_fixed;
    for (double ceiling = presolve_ceiling(job.host, &job.presolved, last); last >= first;) {
        Arena *pass = arena_open(job.host);
        Scoreboard *earlier = job.board;

        job.scaled = presolve_scale(pass, &job.presolved, ceiling);
        job.board = scoreboard_create(pass, job.scaled.scale, first, last, options->epsilon);
        solution.verdict = find_first_answers(&job, earlier);
        if (earlier)
            arena_close(earlier->arena);
        if (solution.verdict != VERDICT_ANSWERED) {
            solution.n_fitted = job.most_sites->records->count + n_fixed;
            solution.most_that_fit = job.most_sites->records->most + n_fixed;
            arena_close(pass);
            return solution;
        }

        bool may_go_on = is_coarse(&job, last) || run_limited(&job, cheapest_step);

        for (; last >= first && !(may_go_on && is_coarse(&job, last)); last--)
            solution.answers[last - first] = scoreboard_answer(&job, last);
        if (last >= first)
            ceiling =
                ldexp((double)(scoreboard_record(job.board, last)->upper + job.scaled.n_rounded),
                      -job.scaled.scale.shift);
    }
    if (job.board)
        arena_close(job.board->arena);
    finish_curve(&job, &solution);
    return solution;
}

/* How far a sum may pass max_covered: 0.1 + 0.2 fits 0.3, as does whatever rounds to it. */
static double rounding_allowance(const Presolved *presolved, double max_covered)
{
    double last_digit = max_covered > 0 ? nextafter(max_covered, INFINITY) - max_covered : 0;

    return presolved->has_fractions ? 4 * last_digit : last_digit / 2;
}

Solution solve_densest(Arena *arena, const Instance *instance, double max_covered,
                       const Options *options)
{
    Job job = begin_job(arena, instance, options);
    Solution solution = {.n_answers = 1, .fixed_weight = job.presolved.base};

    if (job.presolved.base > max_covered) {
        solution.verdict = VERDICT_OVER_BUDGET;
        return solution;
    }

    Arena *pass = arena_open(job.host);
    double reachable = fmin(max_covered, 2 * (job.presolved.base + job.presolved.total));
    double share = reachable - job.presolved.base;
    double allowance = rounding_allowance(&job.presolved, reachable);

    job.scaled = presolve_scale(pass, &job.presolved, share + allowance);

    int shift = job.scaled.scale.shift;
    Weight budget = (Weight)ldexp(share, shift) + (Weight)ldexp(allowance, shift);

    job.scaled.problem = problem_within(pass, job.scaled.problem, budget);
    job.most_sites =
        scoreboard_for_most(pass, job.scaled.problem, job.scaled.scale, budget, options->epsilon);
    greedy_fill(job.scaled.problem, job.most_sites, NULL, 0);
    run_limited(&job, densest_step);

    Answer *answer = solution.answers = NEW(arena, Answer, 1);

    *answer = new_answer(&job, job.most_sites->records->sites, job.most_sites->records->count);
    answer->p = answer->n_sites;
    answer->bound = job.most_sites->records->most + job.presolved.fixed.count;
    arena_close(pass);
    solution.recounter = recounter_create(arena, instance, answer, 1);
    answer->covered = recount_answer(&solution.recounter, answer, NULL, NULL);
    /* Rounded fractions can add up to a last digit over the budget. */
    if (!options->method->is_bicriteria && answer->covered.weight < max_covered * (1 + 0x1p-40))
        answer->covered.weight = fmin(answer->covered.weight, max_covered);
    grade(answer, answer->n_sites, options);
    return solution;
}
