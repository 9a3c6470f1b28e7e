#include "report/report.h"

#include "report/chart.h"
#include "report/map.h"
#include "report/summary.h"
#include "report/tables.h"
#include "report/words.h"

enum {
    MAX_TITLE = 200,
    MAX_STUDY = 20000, /* characters */
};

/* page.html, whose {{fields}} the sections below fill. */
static const char PAGE[] = {
#include "report/page.inc"
    0};

static void add_title(Text *text, const Report *report)
{
    if (report->title)
        text_add_escaped(text, report->title, MAX_TITLE);
    else
        text_add(text, W_TITLE);
}

/* The first names of so many. */
static Slot list_of(const Text *text, const Lines *names, int count)
{
    Slot list = slot_name(text, names->items[0]);

    for (int i = 1; i < names->count; i++)
        list = PHRASE(text, W_LIST, list, slot_name(text, names->items[i]));
    return count > names->count
               ? PHRASE(text, W_AND_MORE, list, slot_number(text, count - names->count))
               : list;
}

static void add_alternative(Text *text, const Report *report, int number)
{
    const AlternativeLine *line = &report->alternatives.items[number];

    text_add(text, "<figure>");
    if (report->ground)
        map_sketch(text, report, line);
    SAY_IN(text, "<figcaption><h3>", "</h3>", number > 0 ? W_ALTERNATIVE : W_THIS_PLAN,
           slot_number(text, number));
    text_add(text, "%s<br>%s", slot_built(text, report, &line->totals).markup,
             slot_affected(text, report, &line->totals).markup);
    if (number > 0)
        SAY_IN(text, "<br>", "", W_ALTERNATIVE_DIFFERS, slot_percent(text, line->differs));
    if (!report->ground && line->names.count > 0)
        SAY_IN(text, "<br>", "", W_ALTERNATIVE_ADDS,
               list_of(text, &line->names, line->elsewhere.count));
    text_add(text, "</figcaption></figure>");
}

static void add_alternatives(Text *text, const Report *report)
{
    int count = report->alternatives.count;
    Slot differ = slot_percent(text, report->differ);

    if (count == 0 || report->n_wanted == 1)
        return;
    text_add(text, "<h2>" W_ALTERNATIVES "</h2>");
    if (count > 1) {
        SAY_IN(text, "<p class='lead'>", "</p><div class='alternatives'>", W_ALTERNATIVES_ARE,
               differ);
        for (int number = 0; number < count; number++)
            add_alternative(text, report, number);
        text_add(text, "</div>%s",
                 report->ground ? "<p class='aside'>" W_ELSEWHERE_MEANS "</p>" : "");
    }
    if (count < report->n_wanted)
        SAY_IN(text, "<p>", "</p>",
               report->no_more_exist ? W_NO_ALTERNATIVE : W_NO_ALTERNATIVE_FOUND,
               slot_number(text, count), differ);
}

static void add_study(Text *text, const Report *report)
{
    bool is_whole = true;
    int left = MAX_STUDY;

    text_add(text, "<h2>" W_STUDY "</h2><p class='lead'>" W_STUDY_IS "</p><pre id='study'>{");
    for (int i = 0; i < report->study.count; i++) {
        const char *line = report->study.items[i];
        /* A long list of ids leaves room for the keys after it. */
        int most = left - 4 * MAX_NAME * (report->study.count - i - 1);

        text_add(text, "%s\n  ", i > 0 ? "," : "");
        is_whole &= text_add_escaped(text, line, most);
        left -= (int)LESSER(strlen(line), (size_t)most);
    }
    text_add(text, "\n}</pre>%s", is_whole ? "" : "<p class='aside'>" W_STUDY_IS_CUT "</p>");
}

Text report_page(Arena *arena, const Report *report)
{
    static const struct {
        const char *field;
        void (*add)(Text *, const Report *);
        const char *words; /* or else */
    } SECTIONS[] = {{"{{language}}", NULL, W_LANGUAGE},
                    {"{{title}}", add_title, NULL},
                    {"{{result}}", summary_result, NULL},
                    {"{{data}}", NULL, W_DATA},
                    {"{{remarks}}", summary_remarks, NULL},
                    {"{{reading}}", summary_reading, NULL},
                    {"{{map}}", map_draw, NULL},
                    {"{{areas}}", table_of_areas, NULL},
                    {"{{burdens}}", table_of_burdens, NULL},
                    {"{{alternatives}}", add_alternatives, NULL},
                    {"{{tradeoff}}", chart_draw, NULL},
                    {"{{zones}}", table_of_zones, NULL},
                    {"{{sites}}", table_of_sites, NULL},
                    {"{{study}}", add_study, NULL},
                    {"{{footer}}", NULL, W_FOOTER}};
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
        if (SECTIONS[section].add)
            SECTIONS[section].add(&text, report);
        else
            text_add(&text, "%s", SECTIONS[section].words);
        at += strlen(SECTIONS[section].field);
    }
    return text;
}
