/* Reads the squares, and keeps their ids and geometries for the result. */
#ifndef MINPU_SQUARES_H
#define MINPU_SQUARES_H

#include "pg/geometry.h"

typedef struct SquareRow {
    Datum id;
    Datum geometry; /* 0 without one */
    bool fixed;
    bool skipped;
} SquareRow;

typedef struct Squares {
    Call *call;
    Source *source;
    Column id, geometry, fixed;
    FmgrInfo id_output;
    Space space;
    /* First the `count` that can be chosen, in id order; then the skipped ones that have an id. */
    VECTOR(SquareRow) rows;
    int count;
    int n_fixed;
    int64 n_skipped;
} Squares;

/* Finds the columns. */
Squares *squares_open(Source *source);
/* `kind` is as for geometry_read. */
void squares_read(Squares *squares, GeometryReader *reader, ShapeKind kind);

/* A row's id as text, in the current memory context. */
char *squares_key(Squares *squares, int row);

#endif
