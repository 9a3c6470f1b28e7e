/* Turns an array of ids, from a covered_by column, into squares. */
#ifndef MINPU_COVERED_BY_H
#define MINPU_COVERED_BY_H

#include "cover/layout.h"
#include "pg/squares.h"

typedef struct CoveredBy CoveredBy;

CoveredBy *covered_by_create(Arena *arena, Squares *squares, const Layout *layout,
                             const Source *points, const Column *column);

/* Appends the squares that the array names. Ids of skipped squares name none. */
void covered_by_find(CoveredBy *lookup, Datum array, Arena *arena, IntVector *found);

#endif
