/* Streams the points past the squares, and keeps only the atoms. */
#ifndef MINPU_POINTS_H
#define MINPU_POINTS_H

#include "base/sum.h"
#include "cover/layout.h"
#include "pg/squares.h"

typedef struct Points {
    Source *source;
    Column covered_by, n_points; /* or else: */
    Layer layer;
    Column weight;
    int64 n_skipped;
    Sum weight_read, weight_skipped;
} Points;

/* Finds the columns. */
Points points_open(Source *source);

/* `shapes` are the squares' geometries in id order. */
Atoms points_read(Points *points, Squares *squares, const Layout *layout, const Bytes *shapes,
                  bool keep_samples);

#endif
