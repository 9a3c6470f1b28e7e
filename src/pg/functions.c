/* The SQL functions that answer the paper's question: p squares over points. */
#include "pg/arguments.h"

#include "utils/float.h"

#include "pg/read/input.h"
#include "pg/write/output.h"
#include "pg/check/overlap.h"
#include "pg/check/units.h"

SQL_FUNCTION(minpu_solve);
SQL_FUNCTION(minpu_densest);
SQL_FUNCTION(minpu_curve);
SQL_FUNCTION(minpu_coverage);

enum {
    EPSILON = 3,
    MIN_DISTANCE,
    METHOD,
    TIME_LIMIT,
};

typedef struct Job {
    Call *call;
    Options options;
    Request request;
    Input *input;
} Job;

static Job *read_job(FunctionCallInfo fcinfo, const char *count_argument)
{
    Call *call = call_begin(fcinfo);
    Job *job = NEW(call->arena, Job, 1);

    *job = (Job){.call = call, .request = {.fade = NO_FADE, .count_argument = count_argument}};
    if (count_argument) {
        job->request.count = DatumGetInt64(argument_required(fcinfo, 2, count_argument));
        argument_check(job->request.count >= 0, count_argument, (double)job->request.count,
                       "from 0 to the number of squares");
    }
    job->options =
        arguments_options(call, fcinfo, arguments_method(fcinfo, METHOD), EPSILON, TIME_LIMIT);
    job->request.min_distance = arguments_distance(fcinfo, MIN_DISTANCE, "min_distance");
    job->request.samples = job->options.method->is_bicriteria;
    job->input = input_read(call, fcinfo, &job->request);
    return job;
}

static void reject_unfitted(const Job *job, const Solution *solution)
{
    const char *distance = float8out_internal(job->request.min_distance);
    const char *units = units_degrees_hint(&job->input->sites->layer);

    if (solution->verdict == VERDICT_CANNOT_FIT)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("no " INT64_FORMAT " squares fit %s apart", job->request.count, distance),
                errdetail("%d did fit, and at most %d can.", solution->n_fitted,
                          solution->most_that_fit),
                errhint("%sLower %s or min_distance, or add candidates.", units,
                        job->request.count_argument));
    ereport(
        ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
        errmsg("found no " INT64_FORMAT " squares that fit %s apart within the limit",
               job->request.count, distance),
        errdetail("%d did fit, and at most %d can.", solution->n_fitted, solution->most_that_fit),
        errhint("%sLower %s or min_distance, or raise time_limit or minpu.work_limit.", units,
                job->request.count_argument));
}

static Solution solve_counts(const Job *job, int first)
{
    Solution solution = solve_cheapest(job->call->arena, &job->input->instance, first,
                                       (int)job->request.count, &job->options);

    if (solution.verdict != VERDICT_ANSWERED)
        reject_unfitted(job, &solution);
    if (job->request.count > 0 && overlap_check(job->input)) {
        overlap_note_outsiders(job->input, &solution.answers[solution.n_answers - 1]);
        overlap_note_ties(job->input, &solution.answers[solution.n_answers - 1]);
    }
    return solution;
}

Datum minpu_solve(PG_FUNCTION_ARGS)
{
    Job *job = read_job(fcinfo, "p");
    Solution solution = solve_counts(job, (int)job->request.count);

    output_sites(job->input, &solution);
    return call_end(job->call);
}

Datum minpu_curve(PG_FUNCTION_ARGS)
{
    Job *job = read_job(fcinfo, "max_p");
    Solution solution = solve_counts(job, Max(job->input->sites->n_fixed, 1));

    output_curve(job->input, &solution);
    return call_end(job->call);
}

Datum minpu_densest(PG_FUNCTION_ARGS)
{
    double max_covered = DatumGetFloat8(argument_required(fcinfo, 2, "max_covered"));

    argument_check(max_covered >= 0, "max_covered", max_covered, "0 or more");

    Job *job = read_job(fcinfo, NULL);
    Solution solution =
        solve_densest(job->call->arena, &job->input->instance, max_covered, &job->options);

    if (solution.verdict == VERDICT_OVER_BUDGET)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("max_covered is %s, but the fixed squares alone cover %s",
                       float8out_internal(max_covered), float8out_internal(solution.fixed_weight)),
                errhint("max_covered includes what the fixed squares cover: raise it."));
    if (overlap_check(job->input))
        overlap_note_outsiders(job->input, solution.answers);
    output_sites(job->input, &solution);
    return call_end(job->call);
}

Datum minpu_coverage(PG_FUNCTION_ARGS)
{
    Call *call = call_begin(fcinfo);
    Request request = {.fade = NO_FADE};

    output_atoms(input_read(call, fcinfo, &request));
    return call_end(call);
}
