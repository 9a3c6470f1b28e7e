/*
 * An input, named as a table or given as a query, and the streaming of its rows. The query cannot
 * write, and its rows are never stored.
 */
#ifndef MINPU_SOURCE_H
#define MINPU_SOURCE_H

#include "pg/call.h"

#include "executor/spi.h"

#include "base/box_index.h"

enum {
    NO_COLUMN = -1,
};

typedef struct Source {
    Call *call;
    const char *argument; /* its name, for messages */
    TupleDesc columns;
    Oid table;         /* InvalidOid for a query */
    SPIPlanPtr plan;   /* NULL for a table */
    const char *query; /* its one statement */
    /* A condition that keeps only the rows near the sites, or NULL; and where the present row is.
     */
    const char *condition;
    const Box *place;
    bool stopped; /* a visitor sets this to end the reading */
    List *wanted; /* a table's columns to read; rights on others are not needed */
    int64 n_rows; /* so far, with the present one */
} Source;

Source source_from_text(Call *call, const char *argument, const char *text);
Source source_from_table(Call *call, const char *argument, Oid table);

/* Asks for a column, and returns its place in the rows; NO_COLUMN stays NO_COLUMN. */
int source_want(Source *source, int column);

/* The present row, for a message: "row 7 of points". */
const char *source_row(const Source *source);

/* The column of a table that a column of the source shows unchanged; false if there is none. */
bool source_origin(const Source *source, int column, Oid *table, AttrNumber *number);

/* A table's name with its schema. */
const char *table_sql(Oid table);
/* How a condition names a column. */
const char *source_column_sql(const Source *source, int column);
/* The rows that the planner expects to meet a condition, and the cost of finding them. */
double source_estimate(const Source *source, const char *condition, double *cost);

/* Runs the query, which cannot write, and shows each row to `visit` in the row context. */
typedef void (*RowVisitor)(void *context, const Datum *values, const bool *nulls);
void source_read(Source *source, RowVisitor visit, void *context);

#endif
