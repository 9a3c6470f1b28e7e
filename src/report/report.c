#include "report/report.h"

enum {
    MAX_NAME = 60,
    MAX_TITLE = 200,
    MAX_SETTING = 1000,
    MAX_ZONES = 300,
};

/* page.html, whose {{fields}} the sections below fill. */
static const char PAGE[] = {
#include "report/page.inc"
    0};

static void add_title(Text *text, const Report *report)
{
    text_add_escaped(text, report->title ? report->title : "A siting plan", MAX_TITLE);
}

static void add_figure(Text *text, const char *before, double number, const char *after)
{
    text_add(text, "%s", before);
    text_add_number(text, number);
    text_add(text, "%s", after);
}

/* Shares of a census block make fractions of a person, which only distract among many. */
static double in_people(double figure)
{
    return figure >= 100 ? round(figure) : figure;
}

static void add_value(Text *text, const Report *report, double value)
{
    add_figure(text, "", value, " ");
    text_add_escaped(text,
                     report->value_name ? report->value_name
                     : value == 1       ? "site"
                                        : "sites",
                     MAX_NAME);
}

static void add_proof(Text *text, const Report *report)
{
    if (report->gap == 0 && report->has_target) {
        text_add(text, "It is proven that no plan meets the goal %s.",
                 report->impact_is_people ? "and affects fewer" : "with less impact");
    } else if (report->gap == 0) {
        text_add(text, "It is proven that no plan builds more within the limit.");
    } else if (report->has_target) {
        add_figure(
            text,
            report->impact_is_people
                ? "A better plan may exist, but it is proven that every plan affects at least "
                : "A better plan may exist, but it is proven that every plan has an impact of at "
                  "least ",
            report->bound, "");
        text_add(text, ", which is %.2g%% less.", 100 * report->gap);
    } else {
        text_add(text, "A better plan may exist, but it is proven that none builds more than ");
        add_value(text, report, report->bound);
        text_add(text, ".");
    }
}

static void add_comparison(Text *text, const Report *report)
{
    const Totals *sorted = report->sorted;

    text_add(text, "<p class='aside'>Taking the sites in order of their own impact would ");
    if (!sorted) {
        text_add(text, "not have met these conditions");
    } else if (report->has_target) {
        add_figure(text, "have affected ", in_people(sorted->affected), " people");
        if (!report->impact_is_people)
            add_figure(text, ", with an impact of ", sorted->impact, "");
        if (report->plan.impact > 0 && sorted->impact > 1.005 * report->plan.impact)
            add_figure(text, ": ", round(100 * (sorted->impact / report->plan.impact - 1)),
                       "% more");
    } else {
        text_add(text, "have built ");
        add_value(text, report, sorted->value);
        add_figure(text, " and affected ", in_people(sorted->affected), " people");
    }
    text_add(text, ".</p>");
}

static void add_result(Text *text, const Report *report)
{
    const Totals *plan = &report->plan;

    add_figure(text, "<p class='result'>This plan uses <b>", plan->n_sites,
               plan->n_sites == 1 ? " site</b>" : " sites</b>");
    add_figure(text, " of ", report->n_candidates, "");
    if (report->n_fixed > 0)
        add_figure(text, ", counting ", report->n_fixed,
                   report->n_fixed == 1 ? " that exists," : " that exist,");
    if (report->value_name) {
        text_add(text, " for <b>");
        add_value(text, report, plan->value);
        text_add(text, "</b>,");
    }
    add_figure(text, " and affects <b>", in_people(plan->affected),
               plan->affected == 1 ? " person</b>. " : " people</b>. ");
    if (!report->impact_is_people)
        add_figure(text, "Weighed as the question asks, that is an impact of ", plan->impact, ". ");
    add_proof(text, report);
    text_add(text, "</p>");
    if (report->tried_sorting)
        add_comparison(text, report);
    if (report->lacked_memory)
        text_add(text, "<p class='caution'>The memory limit cut the work short, so parts of this "
                       "page are missing.</p>");
}

static void add_remarks(Text *text, const Report *report)
{
    for (int i = 0; i < report->n_remarks; i++) {
        text_add(text, "<p class='caution'>About the input: ");
        text_add_escaped(text, report->remarks[i], MAX_SETTING);
        text_add(text, ".</p>");
    }
}

static void add_map(Text *text, const Report *report)
{
    if (!report->map)
        return;
    text_add(text, "<figure>");
    map_draw(text, report->map);
    text_add(text, "</figure>");
}

static void add_tradeoff(Text *text, const Report *report)
{
    if (!(report->chart.count > 0 && report->goal > 1e-290 && isfinite(report->goal)))
        return;
    text_add(text, "<h2>What if we %s?</h2><figure>",
             report->has_target ? "aimed lower" : "allowed less");
    chart_draw(text, &report->chart);
    text_add(text,
             "<ul class='legend'><li><i class='found'></i>Best plan found</li><li><i "
             "class='proven'></i>Proven bound: no plan is %s this</li></ul></figure>",
             report->has_target ? "below" : "above");
    if (report->n_unproven_steps > 0)
        add_figure(text,
                   "<p class='caution'>The limit cut the work short: ", report->n_unproven_steps,
                   " of these steps are not proven.</p>");
}

static void add_number_cell(Text *text, double number, bool is_shown)
{
    text_add(text, "<td class='number'>");
    if (is_shown)
        text_add_number(text, number);
    text_add(text, "</td>");
}

static void add_value_heading(Text *text, const Report *report)
{
    if (!report->value_name)
        return;
    text_add(text, "<th class='number'>");
    text_add_escaped(text, report->value_name, MAX_NAME);
    text_add(text, "</th>");
}

static void add_zones(Text *text, const Report *report)
{
    if (report->n_zones == 0)
        return;
    text_add(text, "<h2>Each zone against its limits</h2><table><thead><tr><th>Zone</th><th "
                   "class='number'>Sites</th>");
    add_value_heading(text, report);
    text_add(text, "<th class='number'>At least</th><th class='number'>At most</th></tr></thead>");
    for (int i = 0; i < LESSER(report->n_zones, MAX_ZONES); i++) {
        const ZoneLine *zone = &report->zones[i];

        text_add(text, "<tr><td>");
        text_add_escaped(text, zone->name, MAX_NAME);
        text_add(text, "</td>");
        add_number_cell(text, zone->n_sites, true);
        if (report->value_name)
            add_number_cell(text, zone->value, true);
        add_number_cell(text, zone->least, zone->least > 0);
        add_number_cell(text, zone->most, isfinite(zone->most));
        text_add(text, "</tr>");
    }
    text_add(text, "</table>");
    if (report->n_zones > MAX_ZONES)
        add_figure(text, "<p class='aside'>Another ", report->n_zones - MAX_ZONES,
                   " zones are not listed. All are within their limits.</p>");
}

static void add_replacement(Text *text, const SiteLine *site)
{
    if (!isfinite(site->regret)) {
        text_add(text, "<td class='number'></td><td>%s</td>",
                 isnan(site->regret) ? "No plan without it was found"
                                     : "No plan can do without it");
        return;
    }
    text_add(text, "<td class='number'>");
    if (site->regret_bound < site->regret)
        add_figure(text, "", site->regret_bound, " to ");
    add_figure(text, "", site->regret, "</td><td>");
    text_add_escaped(text, site->n_added > 0 ? site->first_added : "Nothing", MAX_NAME);
    if (site->n_added > 1)
        add_figure(text, " and ", site->n_added - 1, " more");
    text_add(text, "</td>");
}

static void add_hardest(Text *text, const Report *report)
{
    if (report->n_hardest == 0)
        return;
    text_add(text,
             "<h2>The sites hardest to replace</h2><p>Without one of these, the best plan "
             "%s.</p><table><thead><tr><th>Site</th>%s",
             !report->has_target        ? "builds less"
             : report->impact_is_people ? "affects more people"
                                        : "has more impact",
             report->n_zones > 0 ? "<th>Zone</th>" : "");
    add_value_heading(text, report);
    text_add(text,
             "<th class='number'>Its own impact</th><th class='number'>%s without it</th><th>In "
             "its place</th></tr></thead>",
             report->has_target ? "More" : "Less");
    for (int i = 0; i < report->n_hardest; i++) {
        const SiteLine *site = &report->hardest[i];

        text_add(text, "<tr><td>");
        text_add_escaped(text, site->key, MAX_NAME);
        text_add(text, report->n_zones > 0 ? "</td><td>" : "");
        text_add_escaped(text, site->zone ? site->zone : "", MAX_NAME);
        text_add(text, "</td>");
        if (report->value_name)
            add_number_cell(text, site->value, true);
        add_number_cell(text, site->own_impact, true);
        add_replacement(text, site);
        text_add(text, "</tr>");
    }
    text_add(text, "</table>");
    if (report->n_unproven_sites > 0)
        add_figure(text, "<p class='caution'>The limit cut the work short: for ",
                   report->n_unproven_sites, " of the plan's sites, only a range is known.</p>");
}

static void add_question(Text *text, const Report *report)
{
    for (int i = 0; i < report->n_settings; i++) {
        text_add(text, "<tr><th>%s</th><td>", report->settings[i].name);
        text_add_escaped(text, report->settings[i].value, MAX_SETTING);
        text_add(text, "</td></tr>");
    }
}

Text report_page(Arena *arena, const Report *report)
{
    static const struct {
        const char *field;
        void (*add)(Text *, const Report *);
    } SECTIONS[] = {{"{{title}}", add_title},       {"{{result}}", add_result},
                    {"{{remarks}}", add_remarks},   {"{{map}}", add_map},
                    {"{{tradeoff}}", add_tradeoff}, {"{{zones}}", add_zones},
                    {"{{hardest}}", add_hardest},   {"{{question}}", add_question}};
    const size_t n_sections = sizeof SECTIONS / sizeof *SECTIONS;
    Text text = {.arena = arena};

    for (const char *at = PAGE; *at;) {
        size_t section = 0;

        while (section < n_sections &&
               strncmp(at, SECTIONS[section].field, strlen(SECTIONS[section].field)) != 0)
            section++;
        if (section == n_sections) {
            PUSH(arena, text.bytes, *at++);
            continue;
        }
        SECTIONS[section].add(&text, report);
        at += strlen(SECTIONS[section].field);
    }
    return text;
}
