/* Reads the squares, and keeps their ids and geometries for the result. */
#ifndef MINPU_SQUARES_H
#define MINPU_SQUARES_H

#include "pg/layer.h"

typedef struct SquareRow {
    Datum id;
    Datum given, geometry; /* as a Layer's `given` and `value`; 0 without one */
    bool fixed;
    bool skipped;
} SquareRow;

typedef struct Squares {
    Call *call;
    Source *source;
    Layer layer;
    Column id, fixed;
    FmgrInfo id_output;
    /* First the `count` that can be chosen, in id order; then the skipped ones that have an id. */
    VECTOR(SquareRow) rows;
    int count;
    int n_fixed;
    int64 n_skipped, n_fixed_skipped;
} Squares;

/* Finds the columns. `kind` is as for a Layer. */
Squares *squares_open(Source *source, ShapeKind kind);
void squares_read(Squares *squares);

/* Parses a row's geometry. */
void squares_shape(const Squares *squares, int row, Shape *shape);
/* A row's id as text, in the current memory context. */
char *squares_key(Squares *squares, int row);

#endif
