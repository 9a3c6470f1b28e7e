#include "report/summary.h"

#include "report/words.h"

enum {
    MAX_SENTENCE = 500,
    MAX_REMARKS = 50,
};

static const Slot NOTHING = {"", 0};

static Slot slot_sentence(const Text *text, const char *sentence)
{
    Text own = {.arena = text->arena};

    text_add_escaped(&own, sentence, MAX_SENTENCE);
    return slot_of(&own, 0);
}

/* A figure that is not one of thousands, as a year is. */
static Slot slot_plain(const Text *text, int number)
{
    Text own = {.arena = text->arena};

    text_add(&own, "%d", number);
    return slot_of(&own, number);
}

static void say_proof(Text *text, const Report *report)
{
    /* Rounded for a reader, the bound must still hold. */
    double bound = report->bound >= 100 ? floor(report->bound) : floor(report->bound * 100) / 100;

    if (report->gap == 0)
        text_add(text, "%s",
                 !report->has_target        ? W_PROVEN_MOST
                 : report->impact_is_people ? W_PROVEN_FEWEST
                                            : W_PROVEN_LEAST);
    else if (report->has_target)
        SAY(text, report->impact_is_people ? W_BOUND_ON_PEOPLE : W_BOUND_ON_IMPACT,
            slot_number(text, bound), slot_percent(text, report->gap));
    else
        SAY(text, W_BOUND_ON_VALUE,
            slot_value(text, report, report->bound >= 100 ? ceil(report->bound) : report->bound));
}

static void say_plan(Text *text, const Report *report)
{
    Slot built = slot_built(text, report, &report->plan);
    Slot goal = slot_number(text, report->goal);

    if (report->reading.n_fixed > 0)
        built =
            PHRASE(text, W_BUILT_WITH_EXISTING, built, slot_number(text, report->reading.n_fixed));
    if (report->has_target && (report->unit || !report->reading.value_column))
        goal = slot_value(text, report, report->goal);
    if (!report->has_target && report->impact_is_people)
        goal = PHRASE(text, W_PEOPLE, goal);
    SAY(text,
        report->has_target       ? W_RESULT_FOR_TARGET
        : isfinite(report->goal) ? W_RESULT_FOR_LIMIT
                                 : W_RESULT_WITHOUT_LIMIT,
        goal, built, slot_affected(text, report, &report->plan));
}

static Slot difference_from_plan(const Text *text, const Report *report, const Totals *other)
{
    double ratio = report->has_target ? other->impact / report->plan.impact
                                      : other->value / report->plan.value;
    const char *more = report->has_target ? W_MORE_THAN_PLAN : W_VALUE_MORE_THAN_PLAN;
    const char *less = report->has_target ? W_LESS_THAN_PLAN : W_VALUE_LESS_THAN_PLAN;

    if (!isfinite(ratio) || fabs(ratio - 1) < 0.001)
        return NOTHING;
    return PHRASE(text, ratio > 1 ? more : less, slot_percent(text, fabs(ratio - 1)));
}

static void say_rival(Text *text, const Report *report, const char *words, const Totals *rival)
{
    SAY(text, words, slot_built(text, report, rival), slot_affected(text, report, rival),
        difference_from_plan(text, report, rival));
}

static void say_proposal(Text *text, const Report *report)
{
    text_add(text, "<div class='rival'><p>");
    say_rival(text, report, W_PROPOSAL, report->proposal);
    SAY(text, report->broken.count > 0 ? W_PROPOSAL_BREAKS : W_PROPOSAL_MEETS,
        slot_number(text, report->broken.count));
    text_add(text, "</p><ul>");
    for (int i = 0; i < report->broken.count; i++)
        text_add(text, "<li>%s</li>", slot_sentence(text, report->broken.items[i]).markup);
    text_add(text, "</ul></div>");
}

void summary_result(Text *text, const Report *report)
{
    static const char *const MONTHS[] = W_MONTHS;

    SAY_IN(text, "<p class='date'>", "</p>", W_DATE, slot_plain(text, report->day),
           (Slot){MONTHS[report->month - 1], 0}, slot_plain(text, report->year));
    text_add(text, "<p id='result'>");
    say_plan(text, report);
    say_proof(text, report);
    text_add(text, "</p>");
    if (report->proposal) {
        say_proposal(text, report);
    } else if (report->greedy) {
        text_add(text, "<p class='rival'>");
        say_rival(text, report, W_GREEDY, report->greedy);
        text_add(text, "</p>");
    }
    if (report->lacked_memory)
        text_add(text, "<p class='caution'>" W_LACKED_MEMORY "</p>");
}

void summary_remarks(Text *text, const Report *report)
{
    for (int i = 0; i < LESSER(report->remarks.count, MAX_REMARKS); i++)
        SAY_IN(text, "<p class='caution'>", "</p>", W_REMARK,
               slot_sentence(text, report->remarks.items[i]));
}

static void say_people(Text *text, const Reading *reading)
{
    static const char *const FORMS[] = {[FORM_POINTS] = W_AS_POINTS,
                                        [FORM_POLYGONS] = W_AS_POLYGONS,
                                        [FORM_POINTS_AND_POLYGONS] = W_AS_POINTS_AND_POLYGONS,
                                        [FORM_CELLS] = W_AS_CELLS,
                                        [FORM_LISTS] = W_AS_LISTS};
    Slot counted = {reading->form == FORM_CELLS ? W_COUNTED_BY_BAND : W_COUNTED_BY_ROW, 0};

    if (reading->weight_column)
        counted = PHRASE(text, W_COUNTED_BY_COLUMN, slot_name(text, reading->weight_column));
    SAY(text, W_READ_PEOPLE, slot_people(text, reading->reachable), counted,
        (Slot){FORMS[reading->form], 0});
}

static void say_sites(Text *text, const Report *report)
{
    const Reading *reading = &report->reading;
    Slot count = PHRASE(text, W_SITES, slot_number(text, reading->n_sites));

    if (reading->value_column)
        SAY(text, W_READ_SITES_WITH_VALUE, count, slot_value(text, report, reading->total_value),
            slot_name(text, reading->value_column));
    else
        SAY(text, W_READ_SITES, count);
    if (reading->n_fixed > 0)
        SAY(text, W_READ_FIXED, slot_number(text, reading->n_fixed));
    if (reading->n_required > 0)
        SAY(text, W_READ_REQUIRED, slot_number(text, reading->n_required));
    if (reading->n_refused > 0)
        SAY(text, W_READ_REFUSED, slot_number(text, reading->n_refused));
    if (reading->cost_column)
        SAY(text, W_READ_COST, slot_name(text, reading->cost_column));
}

static Slot length_as_given(const Text *text, const Report *report, Length length)
{
    Slot usual = slot_length(text, report, length.usual);

    return length.column ? PHRASE(text, W_LENGTH_BY_COLUMN, usual, slot_name(text, length.column))
                         : usual;
}

static void say_distances(Text *text, const Report *report)
{
    static const char *const MEASURES[] = {[MEASURE_NONE] = "",
                                           [MEASURE_ON_GLOBE] = W_MEASURED_ON_GLOBE,
                                           [MEASURE_ON_MAP] = W_MEASURED_ON_MAP,
                                           [MEASURE_IN_OWN_UNITS] = W_MEASURED_UNKNOWN};
    const Reading *reading = &report->reading;
    Slot shares = slot_percent(text, reading->fade[0]);

    if (reading->form != FORM_LISTS)
        SAY(text, reading->radius.usual > 0 ? W_READ_RADIUS : W_READ_NO_RADIUS,
            length_as_given(text, report, reading->radius));
    for (int ring = 1; ring < reading->n_rings; ring++)
        shares = PHRASE(text, W_LIST, shares, slot_percent(text, reading->fade[ring]));
    if (reading->n_rings > 1 || reading->fade[0] < 1)
        SAY(text, W_READ_FADE, shares);
    if (reading->adds_up)
        text_add(text, W_READ_SUM);
    if (reading->min_distance.usual > 0)
        SAY(text, W_READ_SPACING, length_as_given(text, report, reading->min_distance));
    SAY(text, MEASURES[reading->measure], slot_plain(text, reading->srid));
}

void summary_reading(Text *text, const Report *report)
{
    text_add(text, "<li>");
    say_people(text, &report->reading);
    text_add(text, "</li><li>");
    say_sites(text, report);
    text_add(text, "</li><li>");
    say_distances(text, report);
    text_add(text, "</li>");
}
