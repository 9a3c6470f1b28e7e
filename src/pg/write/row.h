/* Builds a result row, a column at a time, in the call's row context. Each id becomes text only
 * once. */
#ifndef MINPU_ROW_H
#define MINPU_ROW_H

#include "model/answer.h"
#include "pg/read/input.h"

enum {
    MAX_COLUMNS = 16,
};

typedef struct Row {
    int count;
    Datum values[MAX_COLUMNS];
    bool nulls[MAX_COLUMNS];
} Row;

/* Returns the row, and frees the row context, in which its values should have been made. */
void row_return(Call *call, Row *row);

void row_put(Row *row, Datum value);
void row_put_unless(Row *row, bool is_null, Datum value);
void row_put_number(Row *row, double number);
/* NULL for NaN. */
void row_put_known(Row *row, double number);
/* NULL for NULL. */
void row_put_text(Row *row, const char *text);

/* seq, the id as a number and as text, and the geometry. */
void row_put_site(Row *row, const Input *input, int seq, int site);
/* bound, gap and status. */
void row_put_proof(Row *row, double bound, const Answer *answer);

const char *status_name(Status status);

typedef struct Keys {
    Sites *sites;
    text **by_rank;
} Keys;

Keys keys_create(Sites *sites);
/* Each site's place in id order, in the current memory context. */
int *ranks_of(const Instance *instance, const int *sites, int count);
/* The ids of the sites with these ranks, as text[]. */
Datum keys_array(Keys *keys, const int *ranks, int count);

#endif
