#include "pg/write/output.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/memutils.h"

#include "base/sort.h"

enum {
    MAX_COLUMNS = 14,
};

typedef struct Row {
    int count;
    Datum values[MAX_COLUMNS];
    bool nulls[MAX_COLUMNS];
} Row;

static void put_unless(Row *row, bool is_null, Datum value)
{
    row->nulls[row->count] = is_null;
    row->values[row->count++] = value;
}

static void put(Row *row, Datum value)
{
    put_unless(row, false, value);
}

static void put_cover(Row *row, Cover cover)
{
    put(row, Int64GetDatum(cover.points));
    put(row, Float8GetDatum(cover.weight));
}

static void put_totals(Row *row, const Answer *answer)
{
    static const char *const STATUSES[] = {[STATUS_OPTIMAL] = "optimal",
                                           [STATUS_WITHIN_EPSILON] = "within_epsilon",
                                           [STATUS_LIMIT_REACHED] = "limit_reached",
                                           [STATUS_BICRITERIA] = "bicriteria"};

    put_cover(row, answer->covered);
    put(row, Float8GetDatum(answer->bound));
    put_unless(row, answer->status == STATUS_BICRITERIA, Float8GetDatum(answer->gap));
    put(row, CStringGetTextDatum(STATUSES[answer->status]));
}

/* The id as a bigint, if it is one. */
static Datum id_number(const Sites *sites, int rank, bool *is_null)
{
    int64 whole = 0;

    *is_null = !number_as_whole(sites->id.type, sites->rows.items[rank].id, &whole);
    return Int64GetDatum(whole);
}

void output_sites(const Input *input, Solution *solution)
{
    Sites *sites = input->sites;
    Call *call = sites->call;
    const Answer *answer = solution->answers;
    Cover *own = NEW(call->arena, Cover, answer->n_sites);
    Cover *added = NEW(call->arena, Cover, answer->n_sites);

    recount_answer(&solution->recounter, answer, own, added);
    MemoryContextSwitchTo(call->row_context);
    for (int i = 0; i < answer->n_sites; i++) {
        int rank = input->instance.rank[answer->sites[i]];
        const SiteRow *site = &sites->rows.items[rank];
        bool no_number = false;
        Datum number = id_number(sites, rank, &no_number);
        Row row = {0};

        put(&row, Int32GetDatum(i + 1));
        put_unless(&row, no_number, number);
        put(&row, CStringGetTextDatum(sites_key(sites, rank)));
        put_unless(&row, !site->given,
                   postgis_as_geometry(call->postgis, sites->layer.space, site->given));
        put(&row, BoolGetDatum(site->fixed));
        put_cover(&row, own[i]);
        put_cover(&row, added[i]);
        put_totals(&row, answer);
        call_return_row(call, row.values, row.nulls);
    }
}

/* Ids recur in many arrays, so each is converted once. */
typedef struct Keys {
    Sites *sites;
    text **by_rank;
} Keys;

static Keys keys_create(Sites *sites)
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

static Datum key_array(Keys *keys, const int *ranks, int count)
{
    Datum *elements = palloc(sizeof(Datum) * count);

    for (int i = 0; i < count; i++) {
        elements[i] = key_of(keys, ranks[i]);
        host_work(&keys->sites->call->host, 20);
    }
    return PointerGetDatum(construct_array(elements, count, TEXTOID, -1, false, TYPALIGN_INT));
}

static Datum number_array(const Sites *sites, const int *ranks, int count)
{
    Datum *elements = palloc(sizeof(Datum) * count);
    bool *nulls = palloc(sizeof(bool) * count);
    int first_index = 1;

    for (int i = 0; i < count; i++)
        elements[i] = id_number(sites, ranks[i], &nulls[i]);
    return PointerGetDatum(construct_md_array(elements, nulls, 1, &count, &first_index, INT8OID,
                                              sizeof(int64), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

static int *ranks_of(const Instance *instance, const int *sites, int count)
{
    int *ranks = palloc(sizeof(int) * count);

    for (int i = 0; i < count; i++)
        ranks[i] = instance->rank[sites[i]];
    return ranks;
}

void output_curve(const Input *input, const Solution *solution)
{
    Call *call = input->sites->call;
    Keys keys = keys_create(input->sites);

    MemoryContextSwitchTo(call->row_context);
    for (int i = 0; i < solution->n_answers; i++) {
        const Answer *answer = &solution->answers[i];
        const int *ranks = ranks_of(&input->instance, answer->sites, answer->n_sites);
        Row row = {0};

        put(&row, Int64GetDatum(answer->p));
        put_totals(&row, answer);
        put(&row, number_array(input->sites, ranks, answer->n_sites));
        put(&row, key_array(&keys, ranks, answer->n_sites));
        call_return_row(call, row.values, row.nulls);
    }
}

void output_atoms(const Input *input)
{
    Call *call = input->sites->call;
    const Atoms *atoms = &input->instance.atoms;
    Keys keys = keys_create(input->sites);

    MemoryContextSwitchTo(call->row_context);
    for (int atom = 0; atom < atoms->sites.count; atom++) {
        int count = list_size(&atoms->sites, atom);
        int *ranks = ranks_of(&input->instance, list_items(&atoms->sites, atom), count);
        Row row = {0};

        put(&row, key_array(&keys, ranks, sort_distinct(&call->host, ranks, count)));
        put_cover(&row, (Cover){atoms->n_points[atom], atoms->weight[atom]});
        call_return_row(call, row.values, row.nulls);
    }
}
