#include "pg/study.h"

#include "utils/array.h"
#include "utils/builtins.h"

#include "pg/arguments.h"
#include "pg/check/checks.h"
#include "pg/check/overlap.h"
#include "pg/check/shortfall.h"

enum {
    MAX_RINGS = 100,
};

static const double MAX_RADIUS = 1e50;

static const char *optional_text(FunctionCallInfo fcinfo, int position)
{
    return PG_ARGISNULL(position) ? NULL : text_to_cstring(PG_GETARG_TEXT_PP(position));
}

static void read_goal(Study *study, FunctionCallInfo fcinfo)
{
    study->question.has_target = !PG_ARGISNULL(STUDY_TARGET);
    if (study->question.has_target == !PG_ARGISNULL(STUDY_MAX_IMPACT))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s", study->question.has_target ? "both target and max_impact are given"
                                                        : "neither target nor max_impact is given"),
                errhint("Give one goal: target => 10 for the least impact of 10 sites, or "
                        "max_impact => 1000 for the most sites within that impact."));
    study->goal = PG_GETARG_FLOAT8(study->question.has_target ? STUDY_TARGET : STUDY_MAX_IMPACT);
    if (study->question.has_target)
        argument_check(study->goal >= 0 && isfinite(study->goal), "target", study->goal,
                       "finite and not negative");
    else
        argument_check(study->goal >= 0, "max_impact", study->goal, "0 or more");
}

static void read_shares(Study *study, ArrayType *array)
{
    int count = ArrayGetNItems(ARR_NDIM(array), ARR_DIMS(array));
    const double *shares = (const double *)ARR_DATA_PTR(array);

    if (ARR_NDIM(array) != 1 || array_contains_nulls(array))
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE), errmsg("fade is not a list of shares"),
            errhint(
                "Give one number for each ring, from the inside out, as in fade => '{1, 0.5}'."));
    if (count > MAX_RINGS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("fade has %d rings, and the limit is %d", count, MAX_RINGS),
                errhint("Use fewer, wider rings."));
    for (int ring = 0; ring < count; ring++) {
        argument_check(shares[ring] > 0 && shares[ring] <= 1, psprintf("fade[%d]", ring + 1),
                       shares[ring],
                       "above 0 and at most 1; where no one is affected, end the radius");
        if (ring > 0 && shares[ring] > shares[ring - 1])
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("fade rises from %g in ring %d to %g in ring %d", shares[ring - 1], ring,
                           shares[ring], ring + 1),
                    errhint("List the shares from the inside out, as in fade => '{1, 0.5}'."));
    }
    study->request.fade.n_rings = count;
    study->request.fade.shares = shares;
}

static void read_fade(Study *study, FunctionCallInfo fcinfo)
{
    Request *request = &study->request;
    const char *combine = optional_text(fcinfo, STUDY_COMBINE);

    request->fade = NO_FADE;
    request->has_fade = !PG_ARGISNULL(STUDY_FADE);
    if (request->has_fade)
        read_shares(study, PG_GETARG_ARRAYTYPE_P(STUDY_FADE));
    if (request->fade.n_rings > 1 && request->radius == 0)
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("fade has %d rings, but there is no radius", request->fade.n_rings),
            errhint(
                "The rings divide the radius: give one, as in radius => 2000, or leave out fade."));
    request->fade.adds_up = combine && pg_strcasecmp(combine, "sum") == 0;
    if (combine && !request->fade.adds_up && pg_strcasecmp(combine, "nearest") != 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("unknown combine \"%s\"", combine),
                errhint("It is 'nearest', to count each person once, or 'sum', to count them for "
                        "each site."));
}

static const struct varlena *read_limit(const Study *study, FunctionCallInfo fcinfo, int position,
                                        const char *name)
{
    const struct varlena *limit = PG_ARGISNULL(position) ? NULL : PG_GETARG_VARLENA_P(position);

    zoning_check_limit(limit, name, &study->request);
    return limit;
}

Study *study_read(FunctionCallInfo fcinfo, bool wants_map)
{
    Call *call = call_begin(fcinfo);
    Study *study = NEW(call->arena, Study, 1);

    *study = (Study){
        .call = call,
        .request = {.is_plan = true,
                    .wants_map = wants_map,
                    .radius = arguments_distance(fcinfo, STUDY_RADIUS, "radius"),
                    .min_distance = arguments_distance(fcinfo, STUDY_MIN_DISTANCE, "min_distance"),
                    .weight = optional_text(fcinfo, STUDY_WEIGHT),
                    .value = optional_text(fcinfo, STUDY_VALUE),
                    .cost = optional_text(fcinfo, STUDY_COST),
                    .zone = optional_text(fcinfo, STUDY_ZONE),
                    .fixed = optional_text(fcinfo, STUDY_FIXED),
                    .id = optional_text(fcinfo, STUDY_ID)},
        .options = arguments_options(call, fcinfo, &METHOD_AUTO, STUDY_EPSILON, STUDY_TIME_LIMIT)};
    argument_check(study->request.radius <= MAX_RADIUS, "radius", study->request.radius,
                   "at most 1e50");
    read_goal(study, fcinfo);
    read_fade(study, fcinfo);
    study->request.zone_min = read_limit(study, fcinfo, STUDY_ZONE_MIN, "zone_min");
    study->request.zone_max = read_limit(study, fcinfo, STUDY_ZONE_MAX, "zone_max");
    study->input = input_read(call, fcinfo, &study->request);
    study->question.instance = &study->input->instance;
    study->question.target =
        study->question.has_target ? value_at_least(&study->input->values, study->goal) : 0;
    study->question.zones = study->input->zoning.zones;
    study->question.max_weight = study->goal;
    study->options.noun = study->request.value ? NULL : "sites";
    study->options.value_unit = value_as_number(&study->input->values, 1);
    checks_of_input(study->input);
    overlap_check(study->input);
    return study;
}

Solution study_solve(Study *study)
{
    Input *input = study->input;
    Solution solution = question_solve(study->call->arena, &study->question, &study->options);

    if (solution.verdict != VERDICT_ANSWERED)
        shortfall_reject(input, solution.verdict, &solution.shortfall, study->goal, 1, 1);
    if (!study->question.has_target && solution.answers->n_sites == 0)
        shortfall_note_empty(input, study->goal);
    checks_of_answer(input, solution.answers, study->question.has_target);
    return solution;
}

double study_figure(const Study *study, double figure)
{
    return study->question.has_target ? figure
                                      : value_as_number(&study->input->values, (Value)figure);
}

static Question question_at(const void *context, Arena *arena, int step, int n_steps)
{
    const Study *study = context;
    const Input *input = study->input;
    Question question = study->question;

    question.max_weight = value_part(study->goal, step, n_steps);
    question.target = question.has_target ? value_at_least(&input->values, question.max_weight) : 0;
    question.zones.range = zoning_ranges(arena, &input->zoning, &input->values, step, n_steps);
    return question;
}

Staircase study_staircase(const Study *study, int n_steps)
{
    return (Staircase){n_steps, question_at, study};
}
