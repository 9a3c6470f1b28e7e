/* Writes a study's results as rows, in the column order of the extension script. Each row is freed
 * once it is stored. */
#ifndef MINPU_PLAN_ROWS_H
#define MINPU_PLAN_ROWS_H

#include "method/explain.h"
#include "method/tradeoff.h"
#include "pg/study/study.h"
#include "pg/write/row.h"

/* What minpu_plan says of each site of an answer. */
typedef struct PlanRows {
    const Study *study;
    const Answer *answer;
    Cover *own;
    double *sole;
} PlanRows;

PlanRows plan_rows(const Study *study, Solution *solution);
/* The row of the answer's i-th site, in the current memory context. */
Row plan_row(const PlanRows *rows, int i);
/* The same up to `impact`. */
Row plan_row_unproven(const PlanRows *rows, int i);
/* total_value, affected and impact. */
void put_totals(Row *row, const Study *study, const Answer *answer);
/* The sites' ids, in order, as text[]. */
void put_keys(Row *row, const Study *study, Keys *keys, const int *sites, int count);
/* All those rows without their geometry, as a jsonb array. */
Datum plan_json(const PlanRows *rows);

/* How much worse than the answer a regret's weight, value or bound is, in the user's units. */
double regret_figure(const Study *study, const Answer *answer, const Regret *regret, double figure);

void output_regrets(const Study *study, const Answer *answer, const Regrets *regrets);
void output_steps(const Study *study, const Step *steps, int n_steps);

#endif
