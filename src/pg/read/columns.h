/*
 * Finds an input's columns by name, in any letter case. Only the
 * columns asked for are read, so a role needs no rights on the others.
 */
#ifndef MINPU_COLUMNS_H
#define MINPU_COLUMNS_H

#include "pg/read/source.h"

typedef struct Column {
    int place; /* in the rows read; NO_COLUMN if the input has none */
    int index; /* among the source's columns */
    const char *name;
    Oid type; /* under any domain */
    Oid collation;
} Column;

static inline bool column_exists(const Column *column)
{
    return column->place != NO_COLUMN;
}

Column column_at(Source *source, int index);
Column column_named(Source *source, const char *name);
/* The column that an argument names, which must exist; or if that is NULL, the usual one if any. */
Column column_chosen(Source *source, const char *argument, const char *name, const char *usual);
/* The first raster column, unless there is a geometry named geom. */
Column column_of_raster(Source *source);
/* `geom`, or else the only geometry or geography column. */
Column column_of_geometry(Source *source);
/* Whether this is the one column of the primary key of the table that it comes from. */
bool column_is_key(const Source *source, int index);

/* Fails because the column is not of the kind described; the hint casts it to the type wanted. */
_Noreturn void column_reject_type(const Source *source, const Column *column, const char *kind,
                                  Oid wanted);
_Noreturn void column_demand_geometry(const Source *source);

/* Looks up the function that gives a value of the type as text. */
void type_find_output(const Call *call, Oid type, FmgrInfo *output);

#endif
