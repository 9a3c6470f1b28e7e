#include "pg/write/row.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

void row_put_unless(Row *row, bool is_null, Datum value)
{
    if (row->count == MAX_COLUMNS)
        elog(ERROR, "a row has more than %d columns", MAX_COLUMNS);
    row->nulls[row->count] = is_null;
    row->values[row->count++] = value;
}

void row_return(Call *call, Row *row)
{
    /* The library may be newer or older than the functions that call it. */
    if (row->count != call->row_type->natts)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("the function is declared with %d columns, but minpu gives %d",
                       call->row_type->natts, row->count),
                errhint("Run ALTER EXTENSION minpu UPDATE."));
    tuplestore_putvalues(call->rows, call->row_type, row->values, row->nulls);
    MemoryContextReset(call->row_context);
    host_work(&call->host, 200);
}

void row_put(Row *row, Datum value)
{
    row_put_unless(row, false, value);
}

void row_put_number(Row *row, double number)
{
    row_put(row, Float8GetDatum(number));
}

void row_put_known(Row *row, double number)
{
    row_put_unless(row, isnan(number), Float8GetDatum(number));
}

void row_put_text(Row *row, const char *text)
{
    row_put_unless(row, !text, text ? CStringGetTextDatum(text) : 0);
}

void row_put_site(Row *row, const Input *input, int seq, int site)
{
    Sites *sites = input->sites;
    int rank = input->instance.rank[site];
    Datum given = sites->rows.items[rank].given;
    int64 number = 0;
    bool is_number = sites_number(sites, rank, &number);

    row_put(row, Int32GetDatum(seq));
    row_put_unless(row, !is_number, Int64GetDatum(number));
    row_put_text(row, sites_key(sites, rank));
    row_put_unless(row, !given,
                   postgis_as_geometry(sites->call->postgis, sites->layer.space, given));
}

const char *status_name(Status status)
{
    static const char *const STATUSES[] = {[STATUS_OPTIMAL] = "optimal",
                                           [STATUS_WITHIN_EPSILON] = "within_epsilon",
                                           [STATUS_LIMIT_REACHED] = "limit_reached",
                                           [STATUS_BICRITERIA] = "bicriteria"};

    return STATUSES[status];
}

void row_put_proof(Row *row, double bound, const Answer *answer)
{
    row_put_number(row, bound);
    row_put_unless(row, answer->status == STATUS_BICRITERIA, Float8GetDatum(answer->gap));
    row_put_text(row, status_name(answer->status));
}

Keys keys_create(Sites *sites)
{
    return (Keys){sites, NEW_ZEROED(sites->call->arena, text *, sites->count)};
}

static Datum key_of(Keys *keys, int rank)
{
    if (!keys->by_rank[rank]) {
        const text *key = cstring_to_text(sites_key(keys->sites, rank));

        keys->by_rank[rank] =
            memcpy(NEW(keys->sites->call->arena, char, VARSIZE(key)), key, VARSIZE(key));
    }
    return PointerGetDatum(keys->by_rank[rank]);
}

Datum keys_array(Keys *keys, const int *ranks, int count)
{
    Datum *elements = palloc(sizeof(Datum) * count);

    for (int i = 0; i < count; i++) {
        elements[i] = key_of(keys, ranks[i]);
        host_work(&keys->sites->call->host, 20);
    }
    return PointerGetDatum(construct_array(elements, count, TEXTOID, -1, false, TYPALIGN_INT));
}

int *ranks_of(const Instance *instance, const int *sites, int count)
{
    int *ranks = palloc(sizeof(int) * count);

    for (int i = 0; i < count; i++)
        ranks[i] = instance->rank[sites[i]];
    return ranks;
}
