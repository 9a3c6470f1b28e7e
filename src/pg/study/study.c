#include "pg/study/study.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "pg/arguments.h"
#include "pg/check/checks.h"
#include "pg/check/overlap.h"
#include "pg/check/shortfall.h"
#include "pg/study/marks.h"

enum {
    MAX_RINGS = 100,
};

static Origin origin_of(const Study *study, Key key)
{
    const Given *given = &study->keys[key];

    if (!given->is_given)
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s is NULL", key_name(key)),
                errhint("Give it a value: only an option may be NULL, which means its default."));
    return (Origin){key_name(key), OidIsValid(given->table) ? NULL : given->text, given->table};
}

static void read_goal(Study *study, bool is_needed)
{
    const Given *keys = study->keys;
    bool has_goal = keys[KEY_TARGET].is_given || keys[KEY_MAX_IMPACT].is_given;

    /* Where none is needed, no goal is a target of 0. */
    study->question.has_target = keys[KEY_TARGET].is_given || (!has_goal && !is_needed);
    if (study->question.has_target == keys[KEY_MAX_IMPACT].is_given)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s", study->question.has_target ? "both target and max_impact are given"
                                                        : "neither target nor max_impact is given"),
                errhint("Give one goal: target => 10 for the least impact of 10 sites, or "
                        "max_impact => 1000 for the most sites within that impact."));
    study->goal = keys[study->question.has_target ? KEY_TARGET : KEY_MAX_IMPACT].number;
    study->request.target = keys[KEY_TARGET].is_given ? &study->goal : NULL;
    if (study->question.has_target)
        argument_check(study->goal >= 0 && isfinite(study->goal), "target", study->goal,
                       "finite and not negative");
    else
        argument_check(study->goal >= 0, "max_impact", study->goal, "0 or more");
}

static void read_shares(Study *study, const double *shares, int count)
{
    if (count == 0)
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

static void read_fade(Study *study)
{
    Request *request = &study->request;
    const char *combine = study->keys[KEY_COMBINE].text;

    request->fade = NO_FADE;
    request->has_fade = study->keys[KEY_FADE].is_given;
    if (request->has_fade)
        read_shares(study, study->keys[KEY_FADE].numbers, study->keys[KEY_FADE].count);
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

static const struct varlena *read_limit(const Study *study, Key key)
{
    const struct varlena *limit = (const struct varlena *)study->keys[key].json;

    zoning_check_limit(limit, key_name(key), &study->request);
    return limit;
}

static double read_distance(const Study *study, Key key)
{
    const Given *given = &study->keys[key];

    if (given->text && !isnan(number_as_double(TEXTOID, CStringGetTextDatum(given->text))))
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s is the text \"%s\", which would name a column", key_name(key), given->text),
            errhint("Write a number without quotes, as in {\"%s\": %s}.", key_name(key),
                    given->text));
    return given->text ? 1 : arguments_distance(given->number, key_name(key));
}

static Marked marked_by(const Given *keys, Key key)
{
    return (Marked){key_name(key), keys[key].text, keys[key].count, keys[key].texts};
}

static const double *optional_number(const Given *given)
{
    return given->is_given ? &given->number : NULL;
}

int study_count(const Study *study, Key key, int otherwise, int most)
{
    double count = given_number(&study->keys[key], otherwise);

    argument_check(
        count >= 1 && count <= most && count == floor(count), key_name(key), count,
        psprintf("%sfrom 1 to %d", count == floor(count) ? "" : "a whole number ", most));
    return (int)count;
}

Study *study_open(FunctionCallInfo fcinfo, int needs)
{
    Call *call = call_begin(fcinfo);
    Study *study = NEW(call->arena, Study, 1);
    const Given *keys = keys_read(call, fcinfo);
    Request *request = &study->request;
    bool has_proposal = keys[KEY_PROPOSAL].is_given;

    *study =
        (Study){.call = call,
                .keys = keys,
                .request = {.is_plan = true,
                            .wants_map = needs & NEEDS_MAP,
                            .tallies_proposal = has_proposal && needs & NEEDS_TALLY,
                            .reads_proposal_alone = has_proposal && needs & NEEDS_PROPOSAL_ALONE,
                            .radius_column = keys[KEY_RADIUS].text,
                            .distance_column = keys[KEY_MIN_DISTANCE].text,
                            .weight = keys[KEY_WEIGHT].text,
                            .value = keys[KEY_VALUE].text,
                            .cost = keys[KEY_COST].text,
                            .zone = keys[KEY_ZONE].text,
                            .fixed = keys[KEY_FIXED].text,
                            .id = keys[KEY_ID].text,
                            .label = needs & NEEDS_MAP ? keys[KEY_LABEL].text : NULL,
                            .marked = {marked_by(keys, KEY_REQUIRE), marked_by(keys, KEY_REFUSE),
                                       marked_by(keys, KEY_PROPOSAL)}}};
    request->radius = read_distance(study, KEY_RADIUS);
    request->min_distance = read_distance(study, KEY_MIN_DISTANCE);
    study->options = arguments_options(call, &METHOD_AUTO, optional_number(&keys[KEY_EPSILON]),
                                       optional_number(&keys[KEY_TIME_LIMIT]));
    argument_check(request->radius <= MAX_RADIUS, "radius", request->radius, "at most 1e50");
    read_goal(study, !has_proposal || needs & NEEDS_GOAL);
    read_fade(study);
    request->zone_min = read_limit(study, KEY_ZONE_MIN);
    request->zone_max = read_limit(study, KEY_ZONE_MAX);
    request->people = origin_of(study, KEY_PEOPLE);
    request->sites = origin_of(study, KEY_SITES);
    return study;
}

Study *study_read(Study *study)
{
    study->input = input_read(study->call, &study->request);
    study->question.required =
        marks_list(study->input->sites, &study->input->layout, MARKING_REQUIRE);
    study->question.refused =
        marks_list(study->input->sites, &study->input->layout, MARKING_REFUSE);
    study->question.start = study->input->proposal;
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

Solution study_proposal(const Study *study)
{
    const Input *input = study->input;
    Answer *answer = NEW(study->call->arena, Answer, 1);

    *answer = (Answer){.p = study->question.target,
                       .n_sites = input->proposal.count,
                       .sites = input->proposal.items,
                       .bound = study->question.has_target ? -INFINITY : INFINITY,
                       .status = STATUS_LIMIT_REACHED};
    for (int i = 0; i < answer->n_sites; i++)
        answer->value += instance_value(&input->instance, answer->sites[i]);

    Solution solution = {.n_answers = 1,
                         .answers = answer,
                         .recounter =
                             recounter_create(study->call->arena, &input->instance, answer, 1)};

    answer->covered = recount_answer(&solution.recounter, answer, NULL, NULL);
    return solution;
}

double study_figure(const Study *study, double figure)
{
    return study->question.has_target ? figure
                                      : value_as_number(&study->input->values, (WholeValue)figure);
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
