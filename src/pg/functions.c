/* The SQL functions that take points and sites. */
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

typedef struct Request {
    Call *call;
    Options options;
    InputNeeds needs;
    Input input;
} Request;

static Request read_request(FunctionCallInfo fcinfo, const char *count_argument)
{
    Request request = {.call = call_begin(fcinfo), .needs.count_argument = count_argument};

    if (count_argument) {
        request.needs.count = DatumGetInt64(argument_required(fcinfo, 2, count_argument));
        argument_check(request.needs.count >= 0, count_argument, (double)request.needs.count,
                       "from 0 to the number of squares");
    }
    request.options = arguments_options(request.call, fcinfo, &request.needs.min_distance);
    request.needs.samples = request.options.method->is_bicriteria;
    request.input = input_read(request.call, fcinfo, request.needs);
    return request;
}

static void reject_unfitted(const Request *request, const Solution *solution)
{
    const char *distance = float8out_internal(request->needs.min_distance);
    const char *units = units_degrees_hint(&request->input.sites->layer);

    if (solution->verdict == VERDICT_CANNOT_FIT)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("no " INT64_FORMAT " squares fit %s apart", request->needs.count, distance),
                errdetail("%d did fit, and at most %d can.", solution->n_fitted,
                          solution->most_that_fit),
                errhint("%sLower %s or min_distance, or add candidates.", units,
                        request->needs.count_argument));
    ereport(
        ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
        errmsg("found no " INT64_FORMAT " squares that fit %s apart within the limit",
               request->needs.count, distance),
        errdetail("%d did fit, and at most %d can.", solution->n_fitted, solution->most_that_fit),
        errhint("%sLower %s or min_distance, or raise time_limit or minpu.work_limit.", units,
                request->needs.count_argument));
}

static Solution solve_counts(const Request *request, int first)
{
    Solution solution = solve_cheapest(request->call->arena, &request->input.instance, first,
                                       (int)request->needs.count, &request->options);

    if (solution.verdict != VERDICT_ANSWERED)
        reject_unfitted(request, &solution);
    if (request->needs.count > 0 && overlap_check(&request->input)) {
        overlap_note_outsiders(&request->input, &solution.answers[solution.n_answers - 1]);
        overlap_note_ties(&request->input, &solution.answers[solution.n_answers - 1]);
    }
    return solution;
}

Datum minpu_solve(PG_FUNCTION_ARGS)
{
    Request request = read_request(fcinfo, "p");
    Solution solution = solve_counts(&request, (int)request.needs.count);

    output_sites(&request.input, &solution);
    return call_end(request.call);
}

Datum minpu_curve(PG_FUNCTION_ARGS)
{
    Request request = read_request(fcinfo, "max_p");
    Solution solution = solve_counts(&request, Max(request.input.sites->n_fixed, 1));

    output_curve(&request.input, &solution);
    return call_end(request.call);
}

Datum minpu_densest(PG_FUNCTION_ARGS)
{
    double max_covered = DatumGetFloat8(argument_required(fcinfo, 2, "max_covered"));

    argument_check(max_covered >= 0, "max_covered", max_covered, "0 or more");

    Request request = read_request(fcinfo, NULL);
    Solution solution =
        solve_densest(request.call->arena, &request.input.instance, max_covered, &request.options);

    if (solution.verdict == VERDICT_OVER_BUDGET)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("max_covered is %s, but the fixed squares alone cover %s",
                       float8out_internal(max_covered), float8out_internal(solution.fixed_weight)),
                errhint("max_covered includes what the fixed squares cover: raise it."));
    if (overlap_check(&request.input))
        overlap_note_outsiders(&request.input, solution.answers);
    output_sites(&request.input, &solution);
    return call_end(request.call);
}

Datum minpu_coverage(PG_FUNCTION_ARGS)
{
    Call *call = call_begin(fcinfo);
    Input input = input_read(call, fcinfo, (InputNeeds){0});

    output_atoms(&input);
    return call_end(call);
}
