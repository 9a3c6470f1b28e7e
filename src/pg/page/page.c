#include "pg/page/page.h"

#include "access/xact.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/timestamp.h"

#include "pg/page/extras.h"
#include "pg/page/scenery.h"
#include "pg/page/terms.h"
#include "pg/study/broken.h"
#include "pg/study/burden.h"
#include "pg/study/variety.h"
#include "report/report.h"

/* The sites of a farm stand a little more than min_distance apart. */
static const double FARM_SPACING = 1.5;

struct Draft {
    const Study *study;
    Variety variety;
    int64_t work_before;
    Report report;
};

Draft *page_open(Study *study)
{
    Draft *draft = NEW(study->call->arena, Draft, 1);

    *draft = (Draft){.study = study, .variety = variety_of(study)};
    study_read(study);
    burden_check_groups(study);
    draft->report = (Report){
        .title = as_utf8(study->keys[KEY_TITLE].text),
        .unit = as_utf8(study->keys[KEY_UNIT].text),
        .has_target = study->question.has_target,
        .impact_is_people = !fade_changes_weights(&study->request.fade) && !study->request.cost,
        .goal = study->goal,
        .reading = reading_of(study),
        .ground = scenery_read(study),
        .link = fmin(fmax(study->request.radius, FARM_SPACING * study->request.min_distance),
                     2 * study->request.radius),
        .n_wanted = draft->variety.count,
        .differ = draft->variety.differ,
        .study = lines_of_study(study)};
    draft->work_before = study->call->host.work;
    return draft;
}

static void note_date(Report *report)
{
    struct pg_tm now;
    fsec_t fraction;
    int zone;

    if (timestamp2tm(GetCurrentStatementStartTimestamp(), &zone, &now, &fraction, NULL, NULL) != 0)
        elog(ERROR, "the clock is out of range");
    report->year = now.tm_year;
    report->month = now.tm_mon;
    report->day = now.tm_mday;
}

static void describe_proposal(Report *report, const Study *study)
{
    Arena *arena = study->call->arena;
    const Answer *proposal = study_proposal(study).answers;
    Sentences broken = broken_conditions(study, proposal);
    Totals *totals = NEW(arena, Totals, 1);

    *totals = totals_of(study, proposal);
    report->proposal = totals;
    for (int i = 0; i < broken.count; i++)
        PUSH(arena, report->broken, as_utf8(broken.items[i]));
}

static void list_burdens(Report *report, const Study *study, const Answer *plan)
{
    Arena *arena = study->call->arena;
    int n_groups = study->keys[KEY_GROUPS].count;

    /* This much is known without reading the people again. */
    if (n_groups == 0 && report->reading.n_rings == 1) {
        PUSH(arena, report->burdens,
             (BurdenLine){NULL, &plan->covered.people, report->reading.reachable});
        return;
    }

    const Burden *burdens = burden_of(study, plan);

    for (const Burden *burden = burdens; burden <= burdens + n_groups; burden++)
        PUSH(arena, report->burdens,
             (BurdenLine){as_utf8(burden->who), burden->affected, burden->reachable});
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
    report->zones.count = zones->count;
    report->zones.items = lines;
}

static SiteLine site_line(const Study *study, int site, int area)
{
    Sites *sites = study->input->sites;
    int rank = study->input->instance.rank[site];
    const SiteRow *row = &sites->rows.items[rank];
    SiteLine line = {.key = as_utf8(sites_key(sites, rank)),
                     .label = row->extra ? as_utf8(row->extra->label) : NULL,
                     .zone = as_utf8(row->zone),
                     .area = area,
                     .is_fixed = row->fixed,
                     .value = row->value};
    const Layout *layout = &study->input->layout;

    line.place = layout->cap ? sphere_degrees(layout->cap[site].centre)
                             : (Vertex){layout->centre[site].x, layout->centre[site].y};
    return line;
}

static void list_sites(Report *report, const Study *study, const Areas *areas)
{
    Call *call = study->call;
    Vertex degrees[MAX_LISTED_SITES];
    int srid = study->input->sites->space.srid;

    for (int area = 0; area < areas->list.count; area++) {
        const IntVector *sites = &areas->list.items[area].sites;

        for (int i = 0; i < sites->count && report->sites.count < MAX_LISTED_SITES; i++)
            PUSH(call->arena, report->sites, site_line(study, sites->items[i], area));
    }
    for (int i = 0; i < report->sites.count; i++)
        degrees[i] = report->sites.items[i].place;
    report->places_are_degrees =
        (report->reading.measure == MEASURE_ON_GLOBE ||
         report->reading.measure == MEASURE_ON_MAP) &&
        report->sites.count > 0 &&
        (srid == WGS84 ||
         postgis_try_transform(call->postgis, srid, WGS84, degrees, report->sites.count));
    for (int i = 0; i < report->sites.count && report->places_are_degrees; i++)
        report->sites.items[i].place = degrees[i];
}

static void list_areas(Report *report, const Study *study, const Areas *areas, Solution *solution)
{
    const Answer *plan = solution->answers;

    report->n_areas = areas->list.count;
    for (int i = 0; i < LESSER(areas->list.count, MAX_LISTED_AREAS); i++) {
        const Area *area = &areas->list.items[i];
        Answer part = {
            .value = area->value, .n_sites = area->sites.count, .sites = area->sites.items};
        SiteLine middle = site_line(study, part.sites[part.n_sites / 2], i);
        Regret regret = {.is_impossible = area->is_proven && isnan(area->reached)};

        part.covered = recount_answer(&solution->recounter, &part, NULL, NULL);
        PUSH(study->call->arena, report->areas,
             (AreaLine){totals_of(study, &part), area->box,
                        part.n_sites > 1                 ? NULL
                        : middle.label || report->ground ? middle.label
                                                         : middle.key,
                        middle.zone, regret_figure(study, plan, &regret, area->reached),
                        area->is_given, area->is_proven && plan->status == STATUS_OPTIMAL});
    }
}

Datum page_write(Draft *draft, Solution *solution)
{
    const Study *study = draft->study;
    const Answer *plan = solution->answers;
    Report *report = &draft->report;
    const Ground *ground = report->ground;
    Call *call = study->call;
    size_t limit = call->host.memory_limit;
    int64_t plan_work = call->host.work - draft->work_before;

    /* Only a search may cost the page a part. The rest needs less memory than the reading or the
     * search has just freed, or a megabyte or two. */
    call->host.memory_limit = SIZE_MAX;

    Areas areas =
        areas_find(call->arena, &study->input->instance, plan, ground ? ground->layout->box : NULL,
                   ground ? report->link / ground->unit : 0);

    call->host.memory_limit = GREATER(limit, call->host.memory_used);
    extras_search(&(Extras){study, plan, plan_work, draft->variety, &areas, report});
    call->host.memory_limit = SIZE_MAX;
    report->plan = totals_of(study, plan);
    report->bound = study_figure(study, plan->bound);
    report->gap = plan->gap;
    note_date(report);
    if (study->keys[KEY_PROPOSAL].is_given)
        describe_proposal(report, study);
    for (int i = 0; i < call->remarks.count; i++)
        PUSH(call->arena, report->remarks, as_utf8(call->remarks.items[i]));
    list_areas(report, study, &areas, solution);
    list_burdens(report, study, plan);
    list_zones(report, study->input, plan);
    list_sites(report, study, &areas);

    Text text = report_page(call->arena, report);

    return PointerGetDatum(cstring_to_text_with_len(text.bytes.items, text.bytes.count));
}
