/*
 * An input, named as a table or given as a query, and the streaming of its rows. The query cannot
 * write, and its rows are never stored.
 */
#ifndef MINPU_SOURCE_H
#define MINPU_SOURCE_H

#include "pg/call.h"

#include "executor/spi.h"

enum {
    NO_COLUMN = -1,
};

typedef struct Source {
    Call *call;
    const char *argument; /* its name, for messages */
    TupleDesc columns;
    Oid table;       /* InvalidOid for a query */
    SPIPlanPtr plan; /* NULL for a table */
    List *wanted;    /* a table's columns to read; rights on others are not needed */
    int64 n_rows;    /* so far, with the present one */
} Source;

/* Both need an SPI connection, which must last until the source is read. */
Source source_from_text(Call *call, const char *argument, const char *text);
Source source_from_table(Call *call, const char *argument, Oid table);

/* Asks for a column, and returns its place in the rows; NO_COLUMN stays NO_COLUMN. */
int source_want(Source *source, int column);

/* The present row, for a message: "row 7 of points". */
const char *source_row(const Source *source);

/* The column of a table that a column of the source shows unchanged; false if there is none. */
bool source_origin(const Source *source, int column, Oid *table, AttrNumber *number);

/* Runs the query, which cannot write, and shows each row to `visit` in the row context. */
typedef void (*RowVisitor)(void *context, const Datum *values, const bool *nulls);
void source_read(Source *source, RowVisitor visit, void *context);

#endif
