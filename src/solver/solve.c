#include "solver/solve.h"

#include <math.h>

#include "base/sort.h"
#include "solver/field.h"
#include "solver/fullest.h"
#include "solver/greedy.h"
#include "solver/packing.h"

/* A rounded answer this far below the ceiling has lost digits that a lower ceiling would keep. */
static const Weight COARSE = INT64_C(1) << (WEIGHT_BITS - 9);

typedef struct Job {
    Arena *arena;
    Host *host;
    const Options *options;
    Field field;
    int64_t work_left;
    Scaled scaled;
    Ledger *ledger;
    Fullest *fullest;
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
                 .field = field_create(arena, instance),
                 .work_left = options->max_work};
}

/* Runs a step within the limits; false if it met one. */
static bool run_limited(Job *job, void (*step)(void *))
{
    static const char *const LIMITS[] = {[OUTCOME_OUT_OF_WORK] = "minpu.work_limit",
                                         [OUTCOME_OUT_OF_TIME] = "time_limit",
                                         [OUTCOME_OUT_OF_MEMORY] = "minpu.memory_limit"};
    int64_t before = job->host->work;
    Outcome outcome = host_attempt(job->host, job->work_left, step, job);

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

    job->options->method->cheapest(job->scaled.problem, job->ledger, job->options->effort);
}

static void densest_step(void *context)
{
    Job *job = context;

    job->options->method->densest(job->scaled.problem, job->fullest, job->options->effort);
}

static void packing_step(void *context)
{
    Job *job = context;

    packing_search(job->scaled.problem, job->fullest, job->ledger->last, job->options->effort);
}

/* Gives the ledger a selection for every count, or says why there is none. */
static Verdict find_first_answers(Job *job, const Ledger *earlier)
{
    const Problem *problem = job->scaled.problem;
    Ledger *ledger = job->ledger;
    int n_fitted = greedy_start(problem, ledger);

    if (earlier) {
        greedy_share_down(problem, ledger, ledger_record(earlier, ledger->last)->squares,
                          ledger->last);
    } else if (n_fitted < ledger->last) {
        job->fullest = fullest_create(ledger->arena, problem, terms_exact(ledger->terms), 0);
        run_limited(job, packing_step);
        if (job->fullest->count < ledger->last) {
            job->fullest->count = GREATER(job->fullest->count, n_fitted);
            return job->fullest->bound < ledger->last ? VERDICT_CANNOT_FIT : VERDICT_NO_FIT_FOUND;
        }
        greedy_share_down(problem, ledger, job->fullest->squares, job->fullest->count);
    }
    return VERDICT_ANSWERED;
}

static bool is_coarse(const Job *job, int count)
{
    int n_rounded = job->scaled.n_rounded;

    return n_rounded > 0 && ledger_record(job->ledger, count)->upper + n_rounded < COARSE;
}

static Answer new_answer(const Job *job, const int *squares, int count)
{
    const IntVector *fixed = &job->field.fixed;
    int total = fixed->count + count;
    Answer answer = {.n_squares = total, .squares = NEW(job->arena, int, total)};
    Keyed *entries = NEW(job->arena, Keyed, total);

    for (int i = 0; i < total; i++) {
        int square = i < fixed->count ? fixed->items[i] : squares[i - fixed->count];

        entries[i] = (Keyed){(uint64_t)job->field.instance->rank[square], square};
    }
    sort_into(job->host, entries, total, answer.squares);
    arena_free(job->arena, entries);
    return answer;
}

/* The ledger's answer, with an infinite bound if it is proven: that is set from the recount. */
static Answer ledger_answer(const Job *job, int count)
{
    Ledger *ledger = job->ledger;
    const Record *record = ledger_record(ledger, count);
    bool bicriteria = job->options->method->is_bicriteria;
    Lists relaxed = lists_built(ledger->arena, &ledger->bicriteria);
    Answer answer = bicriteria ? new_answer(job, list_items(&relaxed, count - ledger->first),
                                            list_size(&relaxed, count - ledger->first))
                               : new_answer(job, record->squares, count);

    answer.p = count + ledger->terms.n_fixed;
    answer.bound = terms_weight(&ledger->terms, record->lower);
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

/* Drops the last squares that are not fixed from a larger answer's, to leave at most p. */
static void borrow_squares(const Job *job, Answer *answer, const Answer *larger)
{
    int room = answer->p - job->field.fixed.count;

    answer->squares = NEW(job->arena, int, answer->p);
    answer->n_squares = 0;
    for (int i = 0; i < larger->n_squares; i++)
        if (job->field.instance->fixed[larger->squares[i]] || room-- > 0)
            answer->squares[answer->n_squares++] = larger->squares[i];
}

/* Recounts the answers, and makes weights and bounds rise with the count. */
static void finish_curve(const Job *job, Solution *solution)
{
    Answer *answers = solution->answers;
    int count = solution->n_answers;

    solution->census = census_create(job->arena, job->field.instance, answers, count);
    for (int i = count - 1; i >= 0; i--) {
        answers[i].covered = census_recount(&solution->census, &answers[i], NULL, NULL);
        if (i + 1 < count && answers[i].covered.weight > answers[i + 1].covered.weight) {
            borrow_squares(job, &answers[i], &answers[i + 1]);
            answers[i].covered = census_recount(&solution->census, &answers[i], NULL, NULL);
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
    int n_fixed = job.field.fixed.count;

    first -= n_fixed;
    last -= n_fixed;
    for (double ceiling = field_ceiling(job.host, &job.field, last); last >= first;) {
        Arena *pass = arena_open(job.host);
        Ledger *earlier = job.ledger;

        job.scaled = field_scale(pass, &job.field, ceiling, options->epsilon);
        job.ledger = ledger_create(pass, job.scaled.terms, first, last);
        solution.verdict = find_first_answers(&job, earlier);
        if (earlier)
            arena_close(earlier->arena);
        if (solution.verdict != VERDICT_ANSWERED) {
            solution.n_fitted = job.fullest->count + n_fixed;
            solution.most_that_fit = job.fullest->bound + n_fixed;
            arena_close(pass);
            return solution;
        }

        bool may_go_on = is_coarse(&job, last) || run_limited(&job, cheapest_step);

        for (; last >= first && !(may_go_on && is_coarse(&job, last)); last--)
            solution.answers[last - first] = ledger_answer(&job, last);
        if (last >= first)
            ceiling = ldexp((double)(ledger_record(job.ledger, last)->upper + job.scaled.n_rounded),
                            -job.scaled.terms.shift);
    }
    if (job.ledger)
        arena_close(job.ledger->arena);
    finish_curve(&job, &solution);
    return solution;
}

/* How far a sum may pass max_covered: 0.1 + 0.2 fits 0.3, as does whatever rounds to it. */
static double rounding_allowance(const Field *field, double max_covered)
{
    double last_digit = max_covered > 0 ? nextafter(max_covered, INFINITY) - max_covered : 0;

    return field->has_fractions ? 4 * last_digit : last_digit / 2;
}

Solution solve_densest(Arena *arena, const Instance *instance, double max_covered,
                       const Options *options)
{
    Job job = begin_job(arena, instance, options);
    Solution solution = {.n_answers = 1, .fixed_weight = job.field.base};

    if (job.field.base > max_covered) {
        solution.verdict = VERDICT_OVER_BUDGET;
        return solution;
    }

    Arena *pass = arena_open(job.host);
    double reachable = fmin(max_covered, 2 * (job.field.base + job.field.total));
    double share = reachable - job.field.base;
    double allowance = rounding_allowance(&job.field, reachable);

    job.scaled = field_scale(pass, &job.field, share + allowance, options->epsilon);

    int shift = job.scaled.terms.shift;
    Weight budget = (Weight)ldexp(share, shift) + (Weight)ldexp(allowance, shift);

    job.scaled.problem = problem_within(pass, job.scaled.problem, budget);
    job.fullest = fullest_create(pass, job.scaled.problem, job.scaled.terms, budget);
    greedy_fill(job.scaled.problem, job.fullest, NULL, 0);
    run_limited(&job, densest_step);

    Answer *answer = solution.answers = NEW(arena, Answer, 1);

    *answer = new_answer(&job, job.fullest->squares, job.fullest->count);
    answer->p = answer->n_squares;
    answer->bound = job.fullest->bound + job.field.fixed.count;
    arena_close(pass);
    solution.census = census_create(arena, instance, answer, 1);
    answer->covered = census_recount(&solution.census, answer, NULL, NULL);
    /* Rounded fractions can add up to a last digit over the budget. */
    if (!options->method->is_bicriteria && answer->covered.weight < max_covered * (1 + 0x1p-40))
        answer->covered.weight = fmin(answer->covered.weight, max_covered);
    grade(answer, answer->n_squares, options);
    return solution;
}
