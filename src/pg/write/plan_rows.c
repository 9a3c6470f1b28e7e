#include "pg/write/plan_rows.h"

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/json.h"
#include "utils/memutils.h"

#include "base/sort.h"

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

void put_totals(Row *row, const Study *study, const Answer *answer)
{
    row_put_number(row, value_as_number(&study->input->values, answer->value));
    row_put_number(row, answer->covered.people);
    row_put_number(row, answer->covered.weight);
}

Row plan_row_unproven(const PlanRows *rows, int i)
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

Row plan_row(const PlanRows *rows, int i)
{
    Row row = plan_row_unproven(rows, i);

    row_put_proof(&row, study_figure(rows->study, rows->answer->bound), rows->answer);
    return row;
}

static void append_json(StringInfo json, Oid type, Datum value)
{
    if (type == TEXTOID)
        escape_json(json, TextDatumGetCString(value));
    else if (type == BOOLOID)
        appendStringInfoString(json, DatumGetBool(value) ? "true" : "false");
    else if (type == FLOAT8OID)
        appendStringInfoString(json, float8out_internal(DatumGetFloat8(value)));
    else
        appendStringInfo(json, INT64_FORMAT,
                         type == INT4OID ? DatumGetInt32(value) : DatumGetInt64(value));
}

Datum plan_json(const PlanRows *rows)
{
    static const struct {
        const char *name;
        Oid type;
    } COLUMNS[] = {
        {"seq", INT4OID},           {"site_id", INT8OID},       {"site_key", TEXTOID},
        {"geom", InvalidOid},       {"fixed", BOOLOID},         {"zone", TEXTOID},
        {"value", FLOAT8OID},       {"cost", FLOAT8OID},        {"own_impact", FLOAT8OID},
        {"sole_impact", FLOAT8OID}, {"total_value", FLOAT8OID}, {"affected", FLOAT8OID},
        {"impact", FLOAT8OID},      {"bound", FLOAT8OID},       {"gap", FLOAT8OID},
        {"status", TEXTOID}};
    Call *call = rows->study->call;
    StringInfoData json;

    initStringInfo(&json);
    appendStringInfoChar(&json, '[');

    MemoryContext outer = MemoryContextSwitchTo(call->row_context);

    for (int i = 0; i < rows->answer->n_sites; i++) {
        Row row = plan_row(rows, i);

        for (int column = 0; column < row.count; column++) {
            if (!OidIsValid(COLUMNS[column].type))
                continue;
            appendStringInfo(&json, "%s\"%s\":%s",
                             column > 0 ? ","
                             : i > 0    ? ",{"
                                        : "{",
                             COLUMNS[column].name, row.nulls[column] ? "null" : "");
            if (!row.nulls[column])
                append_json(&json, COLUMNS[column].type, row.values[column]);
        }
        appendStringInfoChar(&json, '}');
        MemoryContextReset(call->row_context);
        host_work(&call->host, 2000);
    }
    MemoryContextSwitchTo(outer);
    appendStringInfoChar(&json, ']');
    return DirectFunctionCall1(jsonb_in, CStringGetDatum(json.data));
}

double regret_figure(const Study *study, const Answer *answer, const Regret *regret, double figure)
{
    if (regret->is_impossible || isnan(figure))
        return regret->is_impossible ? INFINITY : NAN;
    return study->question.has_target ? figure - answer->covered.weight
                                      : study_figure(study, (double)answer->value - figure);
}

void put_keys(Row *row, const Study *study, Keys *keys, const int *sites, int count)
{
    int *ranks = ranks_of(&study->input->instance, sites, count);

    row_put(row, keys_array(keys, ranks, sort_distinct(&study->call->host, ranks, count)));
}

void output_regrets(const Study *study, const Answer *answer, const Regrets *regrets)
{
    Keys keys = keys_create(study->input->sites);

    MemoryContextSwitchTo(study->call->row_context);
    for (int i = 0; i < regrets->count; i++) {
        const Regret *regret = &regrets->items[i];
        double worse = regret_figure(study, answer, regret, regret->reached);
        Row row = {0};

        row_put_site(&row, study->input, regret->place + 1, regret->site);
        row_put_unless(&row, isnan(worse), Float8GetDatum(worse));
        row_put_number(&row, regret_figure(study, answer, regret, regret->bound));
        row_put_text(&row, status_name(regret->status));
        put_keys(&row, study, &keys, regret->added.items, regret->added.count);
        put_keys(&row, study, &keys, regret->dropped.items, regret->dropped.count);
        row.nulls[row.count - 1] = row.nulls[row.count - 2] = !isfinite(worse);
        row_return(study->call, &row);
    }
}

void output_steps(const Study *study, const Step *steps, int n_steps)
{
    Keys keys = keys_create(study->input->sites);

    MemoryContextSwitchTo(study->call->row_context);
    for (int i = 0; i < n_steps; i++) {
        const Answer *answer = &steps[i].answer;
        Row row = {0};

        if (steps[i].verdict != VERDICT_ANSWERED)
            continue;
        row_put(&row, Int32GetDatum(i + 1));
        row_put_number(&row, value_part(study->goal, i + 1, n_steps));
        row_put(&row, Int32GetDatum(answer->n_sites));
        put_totals(&row, study, answer);
        row_put_proof(&row, study_figure(study, answer->bound), answer);
        put_keys(&row, study, &keys, answer->sites, answer->n_sites);
        row_return(study->call, &row);
    }
}
