/*
 * Streams the points past the sites, and keeps only the atoms. A row is checked before it counts,
 * and costs no memory once it has passed.
 */
#ifndef MINPU_PEOPLE_H
#define MINPU_PEOPLE_H

#include "base/sum.h"
#include "cover/layout.h"
#include "pg/read/sites.h"

typedef struct People {
    Source *source;
    Column covered_by, n_points; /* or else: */
    Layer layer;
    Column weight;
    int64 n_skipped;
    Sum weight_read, weight_skipped;
} People;

/* Finds the columns. */
People people_open(Source *source);

/* `shapes` are the sites' geometries in id order. */
Atoms people_read(People *points, Sites *sites, const Layout *layout, const Bytes *shapes,
                  bool keep_samples);

#endif
