/*
 * Reads the sites, and keeps their ids and geometries for the result. They are sorted by id, so
 * that nothing later depends on the order of the rows.
 */
#ifndef MINPU_SITES_H
#define MINPU_SITES_H

#include "pg/read/layer.h"

typedef struct SiteRow {
    Datum id;
    Datum given, geometry; /* as a Layer's `given` and `value`; 0 without one */
    bool fixed;
    bool skipped;
} SiteRow;

typedef struct Sites {
    Call *call;
    Source *source;
    Layer layer;
    Column id, fixed;
    FmgrInfo id_output;
    /* First the `count` that can be chosen, in id order; then the skipped ones that have an id. */
    VECTOR(SiteRow) rows;
    int count;
    int n_fixed;
    int64 n_skipped, n_fixed_skipped;
} Sites;

/* Finds the columns. `kind` is as for a Layer. */
Sites *sites_open(Source *source, ShapeKind kind);
void sites_read(Sites *sites);

/* Parses a row's geometry. */
void sites_shape(const Sites *sites, int row, Shape *shape);
/* A row's id as text, in the current memory context. */
char *sites_key(Sites *sites, int row);

#endif
