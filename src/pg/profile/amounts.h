/*
 * What a column of weights, values or costs is like, gathered as it is read. A number costs a few
 * comparisons.
 */
#ifndef MINPU_AMOUNTS_H
#define MINPU_AMOUNTS_H

#include "base/sum.h"
#include "pg/read/columns.h"

/* All zero at first. */
typedef struct Amounts {
    int64 count;
    Sum total;
    double greatest;
    /* The greatest of the numbers that files use for "no data", such as 65535; and of all others.
     */
    double mark, greatest_unmarked;
    int64 n_marks;
    /* While all could be whole numbers with a point after the thousands: those with one, and
     * without. */
    bool is_ungrouped;
    int64 n_grouped, n_three_decimals, n_short;
    double grouped_example;
} Amounts;

void amounts_add(Amounts *amounts, double amount);
/* Notes how an amount is spelt: by its text if the column has one, and else by its decimals. */
void amounts_add_spelling(Amounts *amounts, Oid type, Datum value, double amount);

#endif
