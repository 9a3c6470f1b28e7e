#include "pg/write/plan_rows.h"

PlanRows plan_rows(const Study *study, Solution *solution)
{
    Arena *arena = study->call->arena;
    const Answer *answer = solution->answers;
    PlanRows rows = {study, answer, NEW(arena, Cover, answer->n_sites),
                     NEW(arena, double, answer->n_sites)};

    recount_answer(&solution->recounter, answer, rows.own, NULL);
    recount_sole(&solution->recounter, answer, rows.sole);
    return rows;
}

static void put_totals(Row *row, const Study *study, const Answer *answer)
{
    row_put_number(row, value_as_number(&study->input->values, answer->value));
    row_put_number(row, answer->covered.people);
    row_put_number(row, answer->covered.weight);
    row_put_proof(row, study_bound(study, answer), answer);
}

Row plan_row(const PlanRows *rows, int i)
{
    const Input *input = rows->study->input;
    int site = rows->answer->sites[i];
    const SiteRow *given = &input->sites->rows.items[input->instance.rank[site]];
    Row row = {0};

    row_put_site(&row, input, i + 1, site);
    row_put(&row, BoolGetDatum(given->fixed));
    row_put_text(&row, given->zone);
    row_put_number(&row, given->value);
    row_put_number(&row, given->cost);
    row_put_number(&row, rows->own[i].weight);
    row_put_number(&row, rows->sole[i]);
    put_totals(&row, rows->study, rows->answer);
    return row;
}
