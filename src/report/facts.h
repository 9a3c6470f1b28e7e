/*
 * All that a report says, as plain values in the user's units, and the phrases that several of its
 * sections make of them. Users' text is UTF-8.
 */
#ifndef MINPU_FACTS_H
#define MINPU_FACTS_H

#include "report/canvas.h"

typedef VECTOR(const char *) Lines;

typedef struct Totals {
    int n_sites;
    double value, affected, impact;
    const int *sites; /* as the layout numbers them */
} Totals;

typedef enum PeopleForm {
    FORM_POINTS,
    FORM_POLYGONS,
    FORM_POINTS_AND_POLYGONS,
    FORM_CELLS,
    FORM_LISTS,
} PeopleForm;

typedef enum Measure {
    MEASURE_NONE,
    MEASURE_ON_GLOBE,
    MEASURE_ON_MAP,
    MEASURE_IN_OWN_UNITS,
} Measure;

typedef struct Length {
    double usual;
    const char *column; /* NULL if all sites have the usual one */
} Length;

/* The data as it was read. A column that is not used is NULL. */
typedef struct Reading {
    double reachable, total_value;
    PeopleForm form;
    const char *weight_column, *value_column, *cost_column;
    int n_sites, n_fixed, n_required, n_refused;
    Length radius, min_distance;
    int n_rings;
    const double *fade;
    bool adds_up;
    Measure measure;
    int srid;
} Reading;

typedef struct AreaLine {
    Totals totals;
    Box box;                  /* in the layout */
    const char *label, *zone; /* of its one site, and of one of its sites; or NULL */
    double cost; /* of doing without it: infinite if no plan can, NaN if none was found */
    bool is_given, is_proven;
} AreaLine;

typedef struct BurdenLine {
    const char *who;        /* NULL for everyone */
    const double *affected; /* within each ring */
    double reachable;
} BurdenLine;

typedef struct AlternativeLine {
    Totals totals;
    double differs;
    IntVector elsewhere; /* its sites outside the plan's areas */
    Lines names;         /* of the first few of them */
} AlternativeLine;

typedef struct ChartStep {
    double goal, reached, bound;
} ChartStep;

typedef struct ZoneLine {
    const char *name;
    int n_sites;
    double value, least, most; /* most is infinite without a maximum */
} ZoneLine;

typedef struct SiteLine {
    const char *key, *label, *zone; /* the last two may be NULL */
    int area;
    bool is_fixed;
    double value;
    Vertex place; /* its middle */
} SiteLine;

enum {
    MAX_LISTED_AREAS = 40,
    MAX_LISTED_SITES = 500,
};

typedef struct Report {
    const char *title, *unit; /* or NULL */
    int year, month, day;
    bool has_target;
    bool impact_is_people; /* nothing fades or costs */
    bool lacked_memory;
    bool places_are_degrees;
    double goal, bound, gap;
    Totals plan;
    const Totals *proposal, *greedy; /* or NULL */
    Lines broken;                    /* by the proposal */

    Lines remarks;
    Reading reading;
    const Ground *ground; /* NULL without geometry */
    double link;          /* between the sites of an area */
    int n_areas;
    VECTOR(AreaLine) areas; /* the largest */
    VECTOR(BurdenLine) burdens;
    VECTOR(AlternativeLine) alternatives; /* the plan is the first */
    int n_wanted;                         /* of them */
    bool no_more_exist;
    double differ;
    VECTOR(ChartStep) steps; /* the plan is the last */
    int n_unproven_steps;
    VECTOR(ZoneLine) zones;
    VECTOR(SiteLine) sites; /* of the largest areas */
    Lines study;            /* a key and its value, as JSON */
} Report;

/* Shares of a census block make fractions of a person, which only distract among many. */
double in_people(double figure);
Slot slot_people(const Text *text, double people);
Slot slot_percent(const Text *text, double share);
Slot slot_length(const Text *text, const Report *report, double length);
/* "250 MW", or "12 sites". */
Slot slot_value(const Text *text, const Report *report, double value);
/* "250 MW at 48 sites", in bold. */
Slot slot_built(const Text *text, const Report *report, const Totals *totals);
/* "812 people", in bold, and the impact if that is another figure. */
Slot slot_affected(const Text *text, const Report *report, const Totals *totals);
/* A to Z, then AA. */
Slot slot_area(const Text *text, int number);
/* For a column or an axis. */
const char *heading_of_value(const Text *text, const Report *report);

#endif
