/* Checks each geometry of the inputs: that it is well formed, of the right kind, and in one SRID.
 */
#ifndef MINPU_GEOMETRY_H
#define MINPU_GEOMETRY_H

#include "pg/columns.h"
#include "pg/postgis.h"

typedef struct GeometryReader {
    Call *call;
    Space space;
    const char *first_argument; /* where the SRID was first seen; NULL until then */
    int64 first_row;
    Shape shape; /* the last one read */
    Bytes bytes;
} GeometryReader;

/*
 * Reads a value of the source's present row into reader->shape. False if it is NULL or empty.
 * `kind` is SHAPE_POINTS, SHAPE_POLYGONS, or SHAPE_OTHER to accept any.
 */
bool geometry_read(GeometryReader *reader, const Source *source, const Column *column,
                   const Datum *values, const bool *nulls, ShapeKind kind);

/* Fails if the shape could not be read; `where` names it. */
void geometry_check_sound(const Shape *shape, const char *where);

#endif
