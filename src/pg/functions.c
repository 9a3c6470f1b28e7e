/* The SQL functions that answer the paper's question: p squares over points. */
#include "pg/arguments.h"

#include "utils/float.h"

#include "pg/read/input.h"
#include "pg/write/output.h"
#include "pg/check/checks.h"
#include "pg/check/overlap.h"
#include "pg/check/units.h"
#include "utils/builtins.h"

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

typedef struct Inquiry {
    Call *call;
    Options options;
    Request request;
    Input *input;
} Inquiry;

static Origin origin_at(FunctionCallInfo fcinfo, int position, const char *argument)
{
    Datum value = argument_required(fcinfo, position, argument);

    return argument_type(fcinfo, position) == REGCLASSOID
               ? (Origin){argument, NULL, DatumGetObjectId(value)}
               : (Origin){argument, TextDatumGetCString(value), InvalidOid};
}

static Input *read_input(Call *call, FunctionCallInfo fcinfo, Request *request)
{
    request->people = origin_at(fcinfo, 0, "points");
    request->sites = origin_at(fcinfo, 1, "squares");
    return input_read(call, request);
}

static Inquiry *read_inquiry(FunctionCallInfo fcinfo, const char *count_argument)
{
    Call *call = call_begin(fcinfo);
    Inquiry *inquiry = NEW(call->arena, Inquiry, 1);

    *inquiry =
        (Inquiry){.call = call, .request = {.fade = NO_FADE, .count_argument = count_argument}};
    if (count_argument) {
        inquiry->request.count = DatumGetInt64(argument_required(fcinfo, 2, count_argument));
        argument_check(inquiry->request.count >= 0, count_argument, (double)inquiry->request.count,
                       "from 0 to the number of squares");
    }

    const Method *method = arguments_method(fcinfo, METHOD);

    inquiry->options = arguments_options(
        call, method, PG_ARGISNULL(EPSILON) ? NULL : &(double){PG_GETARG_FLOAT8(EPSILON)},
        PG_ARGISNULL(TIME_LIMIT) ? NULL : &(double){interval_seconds(PG_GETARG_DATUM(TIME_LIMIT))});
    inquiry->request.min_distance = arguments_distance(
        PG_ARGISNULL(MIN_DISTANCE) ? 0 : PG_GETARG_FLOAT8(MIN_DISTANCE), "min_distance");
    inquiry->request.samples = method->is_bicriteria;
    inquiry->input = read_input(call, fcinfo, &inquiry->request);
    checks_of_input(inquiry->input);
    return inquiry;
}

static void reject_unfitted(const Inquiry *inquiry, const Solution *solution)
{
    const char *distance = float8out_internal(inquiry->request.min_distance);
    const char *units = units_degrees_hint(&inquiry->input->sites->layer);

    if (solution->verdict == VERDICT_CANNOT_FIT)
        ereport(
            ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            errmsg("no " INT64_FORMAT " squares fit %s apart", inquiry->request.count, distance),
            errdetail("%d did fit, and at most %d can.", (int)solution->shortfall.found,
                      (int)solution->shortfall.most),
            errhint("%sLower %s or min_distance, or add candidates.", units,
                    inquiry->request.count_argument));
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("found no " INT64_FORMAT " squares that fit %s apart within the limit",
                   inquiry->request.count, distance),
            errdetail("%d did fit, and at most %d can.", (int)solution->shortfall.found,
                      (int)solution->shortfall.most),
            errhint("%sLower %s or min_distance, or raise time_limit or minpu.work_limit.", units,
                    inquiry->request.count_argument));
}

static Solution solve_counts(const Inquiry *inquiry, int first)
{
    Question question = {.instance = &inquiry->input->instance,
                         .has_target = true,
                         .target = inquiry->request.count,
                         .n_smaller = (int)inquiry->request.count - first};
    Solution solution = question_solve(inquiry->call->arena, &question, &inquiry->options);

    if (solution.verdict != VERDICT_ANSWERED)
        reject_unfitted(inquiry, &solution);
    if (inquiry->request.count > 0) {
        overlap_check(inquiry->input);
        checks_of_answer(inquiry->input, &solution.answers[solution.n_answers - 1], true);
    }
    return solution;
}

Datum minpu_solve(PG_FUNCTION_ARGS)
{
    Inquiry *inquiry = read_inquiry(fcinfo, "p");
    Solution solution = solve_counts(inquiry, (int)inquiry->request.count);

    output_sites(inquiry->input, &solution);
    return call_end(inquiry->call);
}

Datum minpu_curve(PG_FUNCTION_ARGS)
{
    Inquiry *inquiry = read_inquiry(fcinfo, "max_p");
    Solution solution = solve_counts(inquiry, Max(inquiry->input->sites->n_fixed, 1));

    output_curve(inquiry->input, &solution);
    return call_end(inquiry->call);
}

Datum minpu_densest(PG_FUNCTION_ARGS)
{
    double max_covered = DatumGetFloat8(argument_required(fcinfo, 2, "max_covered"));

    argument_check(max_covered >= 0, "max_covered", max_covered, "0 or more");

    Inquiry *inquiry = read_inquiry(fcinfo, NULL);
    Question question = {.instance = &inquiry->input->instance, .max_weight = max_covered};
    Solution solution = question_solve(inquiry->call->arena, &question, &inquiry->options);

    if (solution.verdict != VERDICT_ANSWERED)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("max_covered is %s, but the fixed squares alone cover %s",
                       float8out_internal(max_covered),
                       float8out_internal(solution.shortfall.weight)),
                errhint("max_covered includes what the fixed squares cover: raise it."));
    overlap_check(inquiry->input);
    checks_of_answer(inquiry->input, solution.answers, false);
    output_sites(inquiry->input, &solution);
    return call_end(inquiry->call);
}

Datum minpu_coverage(PG_FUNCTION_ARGS)
{
    Call *call = call_begin(fcinfo);
    Request request = {.fade = NO_FADE};

    Input *input = read_input(call, fcinfo, &request);

    checks_of_input(input);
    output_atoms(input);
    return call_end(call);
}
