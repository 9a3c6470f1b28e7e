#include "report/tables.h"

#include "report/words.h"

enum {
    MAX_ZONES = 300,
    MAX_BURDEN_ROWS = 300,
    MAX_SHORT_NAME = 30,
};

typedef enum Alignment {
    AS_TEXT,
    AS_NUMBER
} Alignment;

typedef struct Heading {
    const char *words; /* NULL for a column that is left out */
    Alignment alignment;
} Heading;

static void open_table(Text *text, const Heading *headings, size_t count)
{
    text_add(text, "<div class='wide'><table><thead><tr>");
    for (size_t i = 0; i < count; i++)
        if (headings[i].words)
            text_add(text, "<th scope='col'%s>%s</th>",
                     headings[i].alignment == AS_NUMBER ? " class='n'" : "", headings[i].words);
    text_add(text, "</tr></thead><tbody>");
}

#define OPEN_TABLE(text, ...)                                                                      \
    open_table(text, (const Heading[]){__VA_ARGS__},                                               \
               sizeof(const Heading[]){__VA_ARGS__} / sizeof(Heading))

static void close_table(Text *text)
{
    text_add(text, "</tbody></table></div>");
}

/* The name may be NULL. */
static void add_name(Text *text, const char *name, int most)
{
    text_add(text, "<td>");
    text_add_escaped(text, name ? name : "", most);
    text_add(text, "</td>");
}

/* An empty cell for a number that is not finite. */
static void add_number(Text *text, double number)
{
    text_add(text, "<td class='n'>");
    if (isfinite(number))
        text_add_number(text, number);
    text_add(text, "</td>");
}

static Heading value_heading(const Text *text, const Report *report)
{
    return (Heading){report->reading.value_column ? heading_of_value(text, report) : NULL,
                     AS_NUMBER};
}

static void add_value(Text *text, const Report *report, double value)
{
    if (report->reading.value_column)
        add_number(text, value);
}

/* Returns whether it says "about". */
static bool add_cost(Text *text, const Report *report, const AreaLine *area)
{
    /* A plan that is not proven can be beaten by one that does without an area. */
    double cost = fmax(area->cost, 0);
    Slot figure = slot_number(text, report->has_target ? in_people(cost) : cost);
    const char *words = area->is_given      ? W_AREA_IS_GIVEN
                        : isinf(area->cost) ? W_AREA_IS_NEEDED
                        : isnan(area->cost) ? W_AREA_UNKNOWN
                        : area->is_proven   ? "{0}"
                                            : W_ABOUT;

    SAY_IN(text, "<td class='n'>", "</td>", words, figure);
    return !area->is_given && isfinite(area->cost) && !area->is_proven;
}

static const char *place_of(const Text *text, const Report *report, const AreaLine *area)
{
    const Ground *ground = report->ground;
    const Position *centre =
        ground && !area->label
            ? &ground->layout->centre[area->totals.sites[area->totals.n_sites / 2]]
            : NULL;
    const char *name =
        centre ? ground_name_at(text->arena, ground, ground_place(ground, centre->x, centre->y))
               : NULL;

    return area->label ? area->label : name ? name : area->zone;
}

static void introduce_areas(Text *text, const Report *report)
{
    SAY_IN(text, "<h2>", "</h2>", report->ground ? W_AREAS : W_LONE_SITES,
           slot_number(text, report->n_areas));
    SAY_IN(text, "<p class='lead'>", "</p>",
           !report->ground    ? W_LONE_SITES_ARE
           : report->link > 0 ? W_AREAS_ARE
                              : W_AREAS_TOUCH,
           slot_length(text, report, report->link));
}

void table_of_areas(Text *text, const Report *report)
{
    const char *places[MAX_LISTED_AREAS];
    bool has_places = false;
    bool has_estimates = false;
    Totals rest = report->plan;

    if (report->areas.count == 0)
        return;
    for (int i = 0; i < report->areas.count; i++)
        has_places |= (places[i] = place_of(text, report, &report->areas.items[i])) != NULL;
    introduce_areas(text, report);
    OPEN_TABLE(
        text, {report->ground ? W_COLUMN_AREA : NULL, AS_TEXT},
        {!report->ground ? W_COLUMN_SITE
         : has_places    ? W_COLUMN_WHERE
                         : NULL,
         AS_TEXT},
        {report->ground ? W_COLUMN_SITES : NULL, AS_NUMBER}, value_heading(text, report),
        {W_COLUMN_AFFECTED, AS_NUMBER},
        {!report->has_target
             ? PHRASE(text, W_COLUMN_LESS_VALUE, (Slot){heading_of_value(text, report), 0}).markup
         : report->impact_is_people ? W_COLUMN_MORE_PEOPLE
                                    : W_COLUMN_MORE_IMPACT,
         AS_NUMBER});
    for (int i = 0; i < report->areas.count; i++) {
        const AreaLine *area = &report->areas.items[i];

        text_add(text, "<tr>");
        if (report->ground)
            text_add(text, "<th scope='row'>%s</th>", slot_area(text, i).markup);
        if (has_places)
            add_name(text, places[i], MAX_NAME);
        if (report->ground)
            add_number(text, area->totals.n_sites);
        add_value(text, report, area->totals.value);
        add_number(text, in_people(area->totals.affected));
        has_estimates |= add_cost(text, report, area);
        text_add(text, "</tr>");
        rest.n_sites -= area->totals.n_sites;
        rest.value -= area->totals.value;
    }
    close_table(text);
    if (report->n_areas > report->areas.count)
        SAY_IN(text, "<p class='aside'>", "</p>", report->ground ? W_OTHER_AREAS : W_OTHER_SITES,
               slot_number(text, report->n_areas - report->areas.count),
               slot_built(text, report, &rest));
    if (has_estimates)
        text_add(text, "<p class='aside'>" W_ABOUT_MEANS "</p>");
}

static Slot ring_edge(const Text *text, const Report *report, int ring)
{
    const Reading *reading = &report->reading;
    double part = (double)(ring + 1) / reading->n_rings;

    if (reading->radius.usual > 0 && !reading->radius.column)
        return slot_length(text, report, reading->radius.usual * part);
    return PHRASE(text, part < 1 ? W_RING_OF_RADIUS : W_WHOLE_REACH, slot_percent(text, part));
}

void table_of_burdens(Text *text, const Report *report)
{
    int n_rings = report->reading.n_rings;

    text_add(text, "<h2>" W_BURDEN "</h2>");
    OPEN_TABLE(text, {W_COLUMN_WHO, AS_TEXT}, {W_COLUMN_WITHIN, AS_NUMBER},
               {W_COLUMN_AFFECTED, AS_NUMBER}, {W_COLUMN_REACHABLE, AS_NUMBER},
               {W_COLUMN_SHARE, AS_NUMBER});
    for (int row = 0; row < report->burdens.count * n_rings; row++) {
        const BurdenLine *burden = &report->burdens.items[row / n_rings];
        int ring = row % n_rings;

        /* Of very many, each group keeps its outermost ring. */
        if (report->burdens.count * n_rings > MAX_BURDEN_ROWS && row >= n_rings &&
            (ring + 1 < n_rings || row / n_rings > MAX_BURDEN_ROWS))
            continue;
        text_add(text, "<tr><th scope='row'>%s</th><td class='n'>%s</td>",
                 burden->who ? slot_name(text, burden->who).markup : W_EVERYONE,
                 ring_edge(text, report, ring).markup);
        add_number(text, in_people(burden->affected[ring]));
        add_number(text, in_people(burden->reachable));
        text_add(text, "<td class='n'>%s</td></tr>",
                 burden->reachable > 0
                     ? slot_percent(text, burden->affected[ring] / burden->reachable).markup
                     : "");
    }
    close_table(text);
}

static void add_gauge(Text *text, const ZoneLine *zone, double longest)
{
    text_add(text, "<td><div class='gauge'><b style='width:%.1f%%'></b>",
             100 * zone->value / longest);
    if (zone->least > 0)
        text_add(text, "<i style='left:%.1f%%'></i>", 100 * zone->least / longest);
    if (zone->most <= longest)
        text_add(text, "<i style='left:%.1f%%'></i>", 100 * zone->most / longest);
    text_add(text, "</div></td>");
}

void table_of_zones(Text *text, const Report *report)
{
    int count = LESSER(report->zones.count, MAX_ZONES);
    double longest = 0;
    bool has_least = false;
    bool has_most = false;

    if (count == 0)
        return;
    for (int i = 0; i < count; i++) {
        const ZoneLine *zone = &report->zones.items[i];

        longest = fmax(longest, zone->most <= report->plan.value ? zone->most : zone->value);
        has_least |= zone->least > 0;
        has_most |= isfinite(zone->most);
    }
    text_add(text, "<h2>" W_ZONES "</h2>");
    OPEN_TABLE(text, {W_COLUMN_ZONE, AS_TEXT}, {W_COLUMN_SITES, AS_NUMBER},
               value_heading(text, report), {has_least ? W_COLUMN_LEAST : NULL, AS_NUMBER},
               {has_most ? W_COLUMN_MOST : NULL, AS_NUMBER}, {W_COLUMN_GAUGE, AS_TEXT});
    for (const ZoneLine *zone = report->zones.items; zone < report->zones.items + count; zone++) {
        text_add(text, "<tr>");
        add_name(text, zone->name, MAX_NAME);
        add_number(text, zone->n_sites);
        add_value(text, report, zone->value);
        if (has_least)
            add_number(text, zone->least > 0 ? zone->least : NAN);
        if (has_most)
            add_number(text, zone->most);
        add_gauge(text, zone, longest > 0 ? longest : 1);
        text_add(text, "</tr>");
    }
    close_table(text);
    text_add(text, "<p class='aside'>" W_GAUGE_MEANS "</p>");
    if (report->zones.count > count)
        SAY_IN(text, "<p class='aside'>", "</p>", W_OTHER_ZONES,
               slot_number(text, report->zones.count - count));
}

static void add_place(Text *text, const Report *report, Vertex place)
{
    if (report->places_are_degrees)
        text_add(text, "<td class='n'>%.5f</td><td class='n'>%.5f</td>", place.y, place.x);
    else
        text_add(text, "<td class='n'>%.9g</td><td class='n'>%.9g</td>", place.x, place.y);
}

void table_of_sites(Text *text, const Report *report)
{
    const SiteLine *end = report->sites.items + report->sites.count;
    bool has_labels = false;
    bool has_zones = report->zones.count > 0;

    if (report->sites.count == 0)
        return;
    for (const SiteLine *site = report->sites.items; site < end; site++)
        has_labels |= site->label != NULL;
    text_add(text, "<h2>" W_CHOSEN_SITES "</h2>");
    OPEN_TABLE(text, {report->ground ? W_COLUMN_AREA : NULL, AS_TEXT}, {W_COLUMN_SITE, AS_TEXT},
               {has_labels ? W_COLUMN_ID : NULL, AS_TEXT},
               {has_zones ? W_COLUMN_ZONE : NULL, AS_TEXT}, value_heading(text, report),
               {!report->ground              ? NULL
                : report->places_are_degrees ? W_COLUMN_LATITUDE
                                             : W_COLUMN_X,
                AS_NUMBER},
               {!report->ground              ? NULL
                : report->places_are_degrees ? W_COLUMN_LONGITUDE
                                             : W_COLUMN_Y,
                AS_NUMBER});
    for (const SiteLine *site = report->sites.items; site < end; site++) {
        text_add(text, "<tr>");
        if (report->ground)
            text_add(text, "<td>%s</td>", slot_area(text, site->area).markup);
        text_add(text, "<td>");
        text_add_escaped(text, site->label ? site->label : site->key, MAX_NAME);
        text_add(text, "%s</td>", site->is_fixed ? W_EXISTS : "");
        if (has_labels)
            add_name(text, site->key, MAX_SHORT_NAME);
        if (has_zones)
            add_name(text, site->zone, MAX_SHORT_NAME);
        add_value(text, report, site->value);
        if (report->ground)
            add_place(text, report, site->place);
        text_add(text, "</tr>");
    }
    close_table(text);
    if (report->plan.n_sites > report->sites.count)
        SAY_IN(text, "<p class='aside'>", "</p>", W_OTHER_SITES,
               slot_number(text, report->plan.n_sites - report->sites.count));
}
