/*
 * A plan as one HTML page that needs no network, script or other file. It is made from plain
 * values. Users' text is UTF-8, and is written as ASCII with character references, so it stays text
 * in any encoding. Every list and drawing has a cap, which keeps the page under 2 MB.
 */
#ifndef MINPU_REPORT_H
#define MINPU_REPORT_H

#include "report/chart.h"
#include "report/map.h"

typedef struct ZoneLine {
    const char *name;
    int n_sites;
    double value, least, most; /* most is infinite without a maximum */
} ZoneLine;

typedef struct SiteLine {
    const char *key, *zone; /* the zone may be NULL */
    double value, own_impact;
    double regret; /* infinite if no plan does without it, NaN if none was found */
    double regret_bound;
    int n_added;
    const char *first_added;
} SiteLine;

typedef struct Setting {
    const char *name, *value;
} Setting;

typedef struct Totals {
    int n_sites;
    double value, affected, impact;
} Totals;

typedef struct Report {
    const char *title;      /* or NULL */
    const char *value_name; /* NULL for a count */
    bool has_target;
    bool impact_is_people; /* nothing fades or costs */
    double goal;

    Totals plan;
    int n_fixed, n_candidates;
    double bound, gap;
    bool tried_sorting;
    const Totals *sorted; /* NULL if sorting does not meet the conditions */

    const Map *map; /* NULL without geometry */
    TradeoffChart chart;
    int n_zones, n_hardest, n_settings, n_remarks;
    const ZoneLine *zones;
    const SiteLine *hardest;
    const Setting *settings;
    const char *const *remarks;
    int n_unproven_steps, n_unproven_sites;
    bool lacked_memory; /* for the comparison, the chart or the hardest sites */
} Report;

Text report_page(Arena *arena, const Report *report);

#endif
