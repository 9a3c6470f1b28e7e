/*
 * Reads the sites, and keeps their ids and geometries for the result. They are sorted by id, so
 * that nothing later depends on the order of the rows.
 */
#ifndef MINPU_SITES_H
#define MINPU_SITES_H

#include "pg/read/layer.h"
#include "pg/read/request.h"
#include "pg/profile/amounts.h"

typedef struct SiteExtra {
    double radius, min_distance;
    const char *label; /* or NULL */
} SiteExtra;

typedef struct SiteRow {
    Datum id;
    Datum given, geometry; /* as a Layer's `given` and `value`; 0 without one */
    double value, cost;
    const char *zone;              /* or NULL */
    const struct SiteExtra *extra; /* NULL unless some column gives one of those */
    uint8_t markings;              /* a bit for each */
    bool fixed;
    bool skipped;
} SiteRow;

typedef struct Sites {
    Call *call;
    Source *source;
    Layer layer;
    const Request *request;
    const char *noun; /* for one of them, in messages */
    Column id, fixed, value, cost, zone, radius, distance, label, marked[N_MARKINGS];
    /* Where distances are measured, which is where each row's `geometry` is. */
    Space space;
    double unit; /* of that space's distances, in those of the arguments */
    FmgrInfo id_output, zone_output, label_output;
    /* First the `count` that can be chosen, in id order; then the skipped ones that have an id. */
    VECTOR(SiteRow) rows;
    int count;
    int n_set_aside; /* the next so many, where a proposal is read alone */
    int n_fixed;
    int64 n_skipped, n_fixed_skipped;
    Amounts values, costs;
    /* Values are packed into blocks: an allocation for each would double their size. */
    char *free_space;
    size_t free_size;
} Sites;

/* Finds the columns. */
Sites *sites_open(Source *source, const Request *request, Role role);
void sites_read(Sites *sites);

/* In the units of the arguments. */
static inline double sites_radius(const Sites *sites, int row)
{
    return column_exists(&sites->radius) ? sites->rows.items[row].extra->radius
                                         : sites->request->radius;
}

static inline double sites_distance(const Sites *sites, int row)
{
    return column_exists(&sites->distance) ? sites->rows.items[row].extra->min_distance
                                           : sites->request->min_distance;
}

static inline bool sites_are_marked(const Sites *sites, int row, Marking marking)
{
    return sites->rows.items[row].markings >> marking & 1;
}

/* Copies a geometry to where it lasts as long as the call. */
Datum sites_store_geometry(Sites *sites, Datum value);
/* The id as a bigint, if it is one. */
bool sites_number(Sites *sites, int row, int64 *number);
/* Parses a row's geometry. */
void sites_shape(const Sites *sites, int row, Shape *shape);
/* A row's id as text, in the current memory context. */
char *sites_key(Sites *sites, int row);

#endif
