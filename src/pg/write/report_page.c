#include "pg/write/report_page.h"

#include "funcapi.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"
#include "utils/syscache.h"

#include "base/attempt.h"
#include "base/sort.h"
#include "method/sorting.h"
#include "report/report.h"

enum {
    N_STEPS = 20,
    N_HARDEST = 10,
};

/* What the page adds to the plan. Each part is left out if it does not fit in memory. */
typedef struct Extras {
    Report *report;
    const PlanRows *rows;
    Options options;
    Totals sorted;
} Extras;

static const char *as_utf8(const char *given)
{
    if (!given || GetDatabaseEncoding() == PG_SQL_ASCII)
        return given;
    return pg_server_to_any(given, (int)strlen(given), PG_UTF8);
}

static Totals totals_of(const Study *study, const Answer *answer)
{
    return (Totals){answer->n_sites, value_as_number(&study->input->values, answer->value),
                    answer->covered.people, answer->covered.weight};
}

static void list_settings(Report *report, const Given *keys)
{
    Setting *settings = palloc(N_KEYS * sizeof(Setting));

    for (Key key = 0; key < N_KEYS; key++)
        if (keys[key].is_given && key != KEY_TITLE)
            settings[report->n_settings++] =
                (Setting){key_name(key),
                          as_utf8(keys[key].text ? keys[key].text : given_as_json(&keys[key]))};
    report->settings = settings;
}

static int compare_numbered(const void *a, const void *b)
{
    return float8_cmp_internal(strtod(((const ZoneLine *)a)->name, NULL),
                               strtod(((const ZoneLine *)b)->name, NULL));
}

static void list_zones(Report *report, const Input *input, const Answer *answer)
{
    Arena *arena = input->sites->call->arena;
    const Zones *zones = &input->zoning.zones;
    ZoneLine *lines = NEW_ZEROED(arena, ZoneLine, zones->count);
    WholeValue *held = NEW_ZEROED(arena, WholeValue, zones->count);

    for (int i = 0; i < answer->n_sites; i++) {
        int zone = zone_of(zones, answer->sites[i]);

        if (zone != NO_ZONE) {
            lines[zone].n_sites++;
            held[zone] += instance_value(&input->instance, answer->sites[i]);
        }
    }
    for (int zone = 0; zone < zones->count; zone++) {
        Range range = zones->range[zone];

        lines[zone] = (ZoneLine){as_utf8(input->zoning.names[zone]), lines[zone].n_sites,
                                 value_as_number(&input->values, held[zone]),
                                 value_as_number(&input->values, range.minimum),
                                 range.maximum < INFINITE_VALUE / 2
                                     ? value_as_number(&input->values, range.maximum)
                                     : INFINITY};
        host_work(arena->host, 500);
    }
    if (zones->count > 0 && type_is_numeric(input->sites->zone.type))
        qsort(lines, zones->count, sizeof *lines, compare_numbered);
    report->n_zones = zones->count;
    report->zones = lines;
}

static const Map *make_map(const Study *study, const Answer *answer)
{
    const Input *input = study->input;
    const Sites *sites = input->sites;
    Call *call = study->call;

    if (!input->shapes || sites->count == 0)
        return NULL;

    Map *map = NEW(call->arena, Map, 1);
    Mark *marks = NEW_ZEROED(call->arena, Mark, sites->count);
    bool is_geodetic = sites->space.geodetic;
    Spheroid spheroid =
        is_geodetic ? postgis_spheroid(call->postgis, sites->space.srid) : (Spheroid){0};

    for (int i = 0; i < answer->n_sites; i++)
        marks[answer->sites[i]] =
            input->instance.fixed[answer->sites[i]] ? MARK_EXISTING : MARK_CHOSEN;
    *map = (Map){&input->layout,
                 input->shapes,
                 marks,
                 input->people.density,
                 is_geodetic ? spheroid_scale(&spheroid, input->layout.overlook.centre.z).x
                             : sites->unit,
                 study->request.radius,
                 is_geodetic || crs_describe(call, sites->space.srid).kind != CRS_UNKNOWN};
    return map;
}

static void compare_with_sorting(void *context)
{
    Extras *extras = context;
    const Study *study = extras->rows->study;
    Answer sorted = {0};
    bool meets = sorting_answer(study->call->arena, &study->question, &extras->options, &sorted);

    extras->sorted = totals_of(study, &sorted);
    extras->report->sorted = meets ? &extras->sorted : NULL;
    extras->report->tried_sorting = true;
}

static void chart_steps(void *context)
{
    const Extras *extras = context;
    Report *report = extras->report;
    const Study *study = extras->rows->study;
    const Answer *answer = extras->rows->answer;
    const Step *steps = tradeoff_steps(study->call->arena, &study->question, &extras->options,
                                       study_staircase(study, N_STEPS), answer);
    ChartStep *drawn = NEW(study->call->arena, ChartStep, N_STEPS);
    const char *value = report->value_name ? report->value_name : "Sites";
    const char *impact = report->impact_is_people ? "People affected" : "Impact";
    int count = 0;

    for (int i = 0; i < N_STEPS; i++) {
        const Answer *step = i + 1 < N_STEPS ? &steps[i].answer : answer;

        if (steps[i].verdict == VERDICT_ANSWERED)
            drawn[count++] =
                (ChartStep){value_part(study->goal, i + 1, N_STEPS),
                            study_figure(study, answer_reached(&study->question, step)),
                            study_figure(study, step->bound)};
        report->n_unproven_steps += steps[i].verdict == VERDICT_ANSWERED
                                        ? step->status == STATUS_LIMIT_REACHED
                                        : steps[i].verdict == VERDICT_NO_FIT_FOUND;
    }
    report->chart = (TradeoffChart){count, drawn, report->has_target ? value : impact,
                                    report->has_target ? impact : value};
}

static void list_hardest(void *context)
{
    const Extras *extras = context;
    Report *report = extras->report;
    const PlanRows *rows = extras->rows;
    const Study *study = rows->study;
    const Answer *answer = rows->answer;
    const int *rank = study->input->instance.rank;
    Sites *sites = study->input->sites;
    Arena *arena = study->call->arena;
    Regrets regrets = explain_answer(arena, &study->question, &extras->options, answer);
    Keyed *order = NEW(arena, Keyed, regrets.count);
    SiteLine *lines = NEW(arena, SiteLine, N_HARDEST);

    /* First by what is proven, as a plan that was only mended may overstate a regret. */
    for (int i = 0; i < regrets.count; i++) {
        order[i].item = i;
        report->n_unproven_sites += regrets.items[i].status == STATUS_LIMIT_REACHED;
    }
    for (int by_bound = 0; by_bound < 2; by_bound++) {
        for (int i = 0; i < regrets.count; i++) {
            const Regret *regret = &regrets.items[order[i].item];
            double figure =
                regret_figure(study, answer, regret, by_bound ? regret->bound : regret->reached);

            order[i].key = key_of_double(isnan(figure) ? -INFINITY : -figure);
        }
        sort_keyed(arena->host, order, regrets.count);
    }
    for (; report->n_hardest < LESSER(regrets.count, N_HARDEST); report->n_hardest++) {
        const Regret *regret = &regrets.items[order[report->n_hardest].item];
        const SiteRow *row = &sites->rows.items[rank[regret->site]];

        lines[report->n_hardest] = (SiteLine){
            as_utf8(sites_key(sites, rank[regret->site])),
            as_utf8(row->zone),
            row->value,
            rows->own[regret->place].weight,
            regret_figure(study, answer, regret, regret->reached),
            regret_figure(study, answer, regret, regret->bound),
            regret->added.count,
            regret->added.count > 0 ? as_utf8(sites_key(sites, rank[regret->added.items[0]]))
                                    : NULL};
    }
    report->hardest = lines;
}

Datum report_page_of(const PlanRows *rows)
{
    const Study *study = rows->study;
    const Request *request = &study->request;
    const Answer *answer = rows->answer;
    Call *call = study->call;
    const char **remarks = NEW(call->arena, const char *, call->remarks.count);
    Report report = {.title = as_utf8(study->keys[KEY_TITLE].text),
                     .value_name = as_utf8(request->value),
                     .has_target = study->question.has_target,
                     .impact_is_people = !fade_changes_weights(&request->fade) && !request->cost,
                     .goal = study->goal,
                     .plan = totals_of(study, answer),
                     .n_fixed = study->input->sites->n_fixed,
                     .n_candidates = study->input->sites->count,
                     .bound = study_figure(study, answer->bound),
                     .gap = answer->gap,
                     .map = make_map(study, answer),
                     .n_remarks = call->remarks.count,
                     .remarks = remarks};
    Extras extras = {.report = &report, .rows = rows, .options = study->options};
    int64_t end = call->host.work + study->options.max_work;

    for (int i = 0; i < call->remarks.count; i++)
        remarks[i] = as_utf8(call->remarks.items[i]);
    list_settings(&report, study->keys);
    list_zones(&report, study->input, answer);
    report.lacked_memory = !attempt_fits(&call->host, compare_with_sorting, &extras);
    extras.options.max_work /= 2;
    report.lacked_memory |= !attempt_fits(&call->host, chart_steps, &extras);
    extras.options.max_work = GREATER(end - call->host.work, 0);
    report.lacked_memory |= !attempt_fits(&call->host, list_hardest, &extras);

    Text page = report_page(call->arena, &report);

    return PointerGetDatum(cstring_to_text_with_len(page.bytes.items, page.bytes.count));
}
