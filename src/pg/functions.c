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

typedef struct Question {
    Call *call;
    Options options;
    Request request;
    Input *input;
} Question;

static Question *read_question(FunctionCallInfo fcinfo, const char *count_argument)
{
    Call *call = call_begin(fcinfo);
    Question *question = NEW(call->arena, Question, 1);

    *question =
        (Question){.call = call, .request = {.fade = NO_FADE, .count_argument = count_argument}};
    if (count_argument) {
        question->request.count = DatumGetInt64(argument_required(fcinfo, 2, count_argument));
        argument_check(question->request.count >= 0, count_argument,
                       (double)question->request.count, "from 0 to the number of squares");
    }

    const Method *method = arguments_method(fcinfo, METHOD);

    question->options = arguments_options(call, fcinfo, method, EPSILON, TIME_LIMIT);
    question->request.min_distance = arguments_distance(fcinfo, MIN_DISTANCE, "min_distance");
    question->request.samples = method->is_bicriteria;
    question->input = input_read(call, fcinfo, &question->request);
    return question;
}

static void reject_unfitted(const Question *question, const Solution *solution)
{
    const char *distance = float8out_internal(question->request.min_distance);
    const char *units = units_degrees_hint(&question->input->sites->layer);

    if (solution->verdict == VERDICT_CANNOT_FIT)
        ereport(
            ERROR, errcode(ERRCODE_CHECK_VIOLATION),
            errmsg("no " INT64_FORMAT " squares fit %s apart", question->request.count, distance),
            errdetail("%d did fit, and at most %d can.", (int)solution->shortfall.found,
                      (int)solution->shortfall.most),
            errhint("%sLower %s or min_distance, or add candidates.", units,
                    question->request.count_argument));
    ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
            errmsg("found no " INT64_FORMAT " squares that fit %s apart within the limit",
                   question->request.count, distance),
            errdetail("%d did fit, and at most %d can.", (int)solution->shortfall.found,
                      (int)solution->shortfall.most),
            errhint("%sLower %s or min_distance, or raise time_limit or minpu.work_limit.", units,
                    question->request.count_argument));
}

static Solution solve_counts(const Question *question, int first)
{
    Solution solution = solve_cheapest(question->call->arena, &question->input->instance, first,
                                       (int)question->request.count, &question->options);

    if (solution.verdict != VERDICT_ANSWERED)
        reject_unfitted(question, &solution);
    if (question->request.count > 0 && overlap_check(question->input)) {
        overlap_note_outsiders(question->input, &solution.answers[solution.n_answers - 1]);
        overlap_note_ties(question->input, &solution.answers[solution.n_answers - 1]);
    }
    return solution;
}

Datum minpu_solve(PG_FUNCTION_ARGS)
{
    Question *question = read_question(fcinfo, "p");
    Solution solution = solve_counts(question, (int)question->request.count);

    output_sites(question->input, &solution);
    return call_end(question->call);
}

Datum minpu_curve(PG_FUNCTION_ARGS)
{
    Question *question = read_question(fcinfo, "max_p");
    Solution solution = solve_counts(question, Max(question->input->sites->n_fixed, 1));

    output_curve(question->input, &solution);
    return call_end(question->call);
}

Datum minpu_densest(PG_FUNCTION_ARGS)
{
    double max_covered = DatumGetFloat8(argument_required(fcinfo, 2, "max_covered"));

    argument_check(max_covered >= 0, "max_covered", max_covered, "0 or more");

    Question *question = read_question(fcinfo, NULL);
    Solution solution = solve_densest(question->call->arena, &question->input->instance,
                                      max_covered, &question->options);

    if (solution.verdict != VERDICT_ANSWERED)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("max_covered is %s, but the fixed squares alone cover %s",
                       float8out_internal(max_covered),
                       float8out_internal(solution.shortfall.weight)),
                errhint("max_covered includes what the fixed squares cover: raise it."));
    if (overlap_check(question->input))
        overlap_note_outsiders(question->input, solution.answers);
    output_sites(question->input, &solution);
    return call_end(question->call);
}

Datum minpu_coverage(PG_FUNCTION_ARGS)
{
    Call *call = call_begin(fcinfo);
    Request request = {.fade = NO_FADE};

    output_atoms(input_read(call, fcinfo, &request));
    return call_end(call);
}
