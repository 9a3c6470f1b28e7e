/*
 * Turns an array of ids, from a covered_by column, into sites. An unknown id is an error. Each id
 * costs a binary search.
 */
#ifndef MINPU_COVERED_BY_H
#define MINPU_COVERED_BY_H

#include "cover/layout.h"
#include "pg/read/sites.h"

typedef struct CoveredBy CoveredBy;

CoveredBy *covered_by_create(Arena *arena, Sites *sites, const Layout *layout, const Source *people,
                             const Column *column);

/* Appends the sites that the array names. Ids of skipped sites name none. */
void covered_by_find(CoveredBy *lookup, Datum array, Arena *arena, IntVector *found);

#endif
