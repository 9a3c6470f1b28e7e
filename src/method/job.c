#include "method/job.h"

#include <stdio.h>

#include "base/attempt.h"

enum {
    WORDING_SIZE = 64,
};

Job job_begin(Arena *arena, const Question *question, const Options *options)
{
    const Method *method = options->method;
    const Instance *instance = question->instance;

    if (method->is_scheme && instance->spacing)
        host_fail(arena->host, FAILURE_BEYOND_METHOD, "It cannot keep a min_distance.");
    if (method->check)
        method->check(arena->host, instance);
    return (Job){.arena = arena,
                 .host = arena->host,
                 .question = question,
                 .options = options,
                 .presolved = presolve(arena, question, true),
                 .work_left = options->max_work};
}

Job job_begin_whole(Arena *arena, const Question *question, const Options *options)
{
    Job job = job_begin(arena, question, options);

    job.scaled = presolve_scale(arena, &job.presolved, job.presolved.total);
    return job;
}

bool job_run(Job *job, void (*step)(void *), void *context)
{
    static const char *const LIMITS[] = {[OUTCOME_OUT_OF_WORK] = "minpu.work_limit",
                                         [OUTCOME_OUT_OF_TIME] = "time_limit",
                                         [OUTCOME_OUT_OF_MEMORY] = "minpu.memory_limit"};
    int64_t before = job->host->work;
    Outcome outcome = attempt_run(job->host, job->work_left, step, context);

    job->work_left -= job->host->work - before;
    if (outcome == OUTCOME_FINISHED)
        return true;
    if (job->options->method->is_scheme)
        host_fail(job->host, FAILURE_METHOD_LIMIT, "Its blocks outgrew %s.", LIMITS[outcome]);
    if (!job->options->is_quiet)
        host_report(job->host, "stopped at %s", LIMITS[outcome]);
    return false;
}

static double reachable_weight(const Job *job)
{
    return fmin(job->question->max_weight, 2 * (job->presolved.base + job->presolved.total));
}

double job_allowance(const Job *job)
{
    double most = reachable_weight(job);
    double last_digit = most > 0 ? nextafter(most, INFINITY) - most : 0;

    return job->presolved.has_fractions ? 4 * last_digit : last_digit / 2;
}

double job_room(const Job *job)
{
    return fmax(reachable_weight(job) - job->presolved.base, 0);
}

static Weight scaled_down(const Job *job, double weight)
{
    return (Weight)fmin(fmax(ldexp(weight, job->scaled.scale.shift), 0), (double)MAX_PRICE / 2);
}

Goal job_goal(const Job *job)
{
    const Options *options = job->options;

    if (!job->question->has_target)
        return (Goal){MOST_VALUE, 0,
                      scaled_down(job, job_room(job)) + scaled_down(job, job_allowance(job)),
                      options->epsilon};
    return (Goal){LEAST_WEIGHT, presolve_target(&job->presolved, job->question->target),
                  GREATER(scaled_down(job, options->good_enough - job->presolved.base) -
                              job->scaled.n_rounded,
                          0),
                  options->epsilon};
}

Scoreboard *job_board(const Job *job, Arena *arena, Goal goal, WholeValue first)
{
    const char *noun = job->options->noun;
    Scoreboard *board =
        scoreboard_create(arena, job->scaled.problem, job->scaled.scale, goal, first);
    Wording *wording = NEW(arena, Wording, 1);
    char *target = NEW(arena, char, WORDING_SIZE);
    char *fit = NEW(arena, char, WORDING_SIZE);

    *wording = (Wording){target, fit, job->options->value_unit > 0 ? job->options->value_unit : 1};
    (void)snprintf(target, WORDING_SIZE, "%.15g %s",
                   (double)scale_value(&board->scale, goal.target) * wording->unit,
                   noun ? noun : "in value");
    (void)snprintf(fit, WORDING_SIZE, "%s fit", noun ? noun : "in value can");
    board->wording = job->options->is_quiet ? NULL : wording;
    return board;
}
