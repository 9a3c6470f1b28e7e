/* Reads numbers from columns of any numeric type, or of text. What is no number is an error that
 * shows it. */
#ifndef MINPU_NUMBERS_H
#define MINPU_NUMBERS_H

#include "pg/read/columns.h"

/* Leaves room for the largest number of rows, so that no sum overflows. */
#define MAX_AMOUNT 1e290

bool type_is_numeric(Oid type);
bool type_is_text(Oid type);

/* Returns the column, which may be absent. Fails unless it is numeric, or text where that is
 * allowed. */
Column numbers_demand(const Source *source, Column column, bool may_be_text);

/* Values beyond float8 become infinite, and text that is no plain number NaN. */
double number_as_double(Oid type, Datum value);
/* Whether the value is of a numeric type, whole, and within bigint. */
bool number_as_whole(Oid type, Datum value, int64 *whole);

/* `rule` is a sentence that says what the number must be. */
_Noreturn void number_reject(const Source *source, const Column *column, const Datum *values,
                             const bool *nulls, const char *rule);

/* As number_read_amount, but a real is taken by its shortest decimal form. */
double number_read_decimal(const Source *source, const Column *column, const Datum *values,
                           const bool *nulls);

/* The present row's weight, value or cost. */
static inline double number_read_amount(const Source *source, const Column *column,
                                        const Datum *values, const bool *nulls)
{
    double amount =
        nulls[column->place] ? NAN : number_as_double(column->type, values[column->place]);

    if (!(amount >= 0 && amount <= MAX_AMOUNT))
        number_reject(source, column, values, nulls, "It must be from 0 to 1e290.");
    return amount;
}

#endif
