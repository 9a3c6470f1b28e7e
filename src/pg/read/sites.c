#include "pg/read/sites.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/datum.h"

#include "utils/memutils.h"
#include "utils/typcache.h"

#include "pg/read/flags.h"
#include "pg/read/guess.h"

enum {
    STORE_BLOCK = 32 * 1024,
    STORE_WASTE = 16, /* at most one part in this many of a block goes unused */
};

typedef struct Loader {
    Sites *sites;
    TypeCacheEntry *id_type;
    Flags fixed, marked[N_MARKINGS];
} Loader;

Sites *sites_open(Source *source, const Request *request, Role role)
{
    Sites *sites = NEW(source->call->arena, Sites, 1);

    *sites = (Sites){.call = source->call,
                     .source = source,
                     .request = request,
                     .noun = request->is_plan ? "site" : "square",
                     .unit = 1};
    sites->layer = layer_open(source, column_of_geometry(source), role);
    sites->id = request->id ? column_chosen(source, "id", request->id, NULL) : guess_id(source);
    sites->fixed = column_chosen(source, "fixed", request->fixed, "fixed");
    sites->zone = column_chosen(source, "zone", request->zone, NULL);
    sites->value =
        numbers_demand(source, column_chosen(source, "value", request->value, NULL), true);
    sites->cost = numbers_demand(source, column_chosen(source, "cost", request->cost, NULL), true);

    sites->radius =
        numbers_demand(source, column_chosen(source, "radius", request->radius_column, NULL), true);
    sites->distance = numbers_demand(
        source, column_chosen(source, "min_distance", request->distance_column, NULL), true);
    sites->label = column_chosen(source, "label", request->label, NULL);
    for (Marking marking = 0; marking < N_MARKINGS; marking++) {
        sites->marked[marking] = column_chosen(source, request->marked[marking].key,
                                               request->marked[marking].column, NULL);
        flags_demand(source, &sites->marked[marking], true);
    }
    flags_demand(source, &sites->fixed, request->is_plan);
    if (column_exists(&sites->label))
        type_find_output(source->call, sites->label.type, &sites->label_output);
    if (column_exists(&sites->id))
        type_find_output(source->call, sites->id.type, &sites->id_output);
    if (column_exists(&sites->zone))
        type_find_output(source->call, sites->zone.type, &sites->zone_output);
    return sites;
}

bool sites_number(Sites *sites, int row, int64 *number)
{
    if (!sites->request->is_plan || !type_is_text(sites->id.type))
        return number_as_whole(sites->id.type, sites->rows.items[row].id, number);

    /* Only the plain form of a number, so that no two ids give the same one. */
    const char *key = sites_key(sites, row);

    *number = strtoll(key, NULL, 10);
    return strcmp(key, psprintf(INT64_FORMAT, *number)) == 0;
}

char *sites_key(Sites *sites, int row)
{
    return OutputFunctionCall(&sites->id_output, sites->rows.items[row].id);
}

void sites_shape(const Sites *sites, int row, Shape *shape)
{
    shape_parse(sites->call->arena, postgis_bytes(sites->rows.items[row].geometry), shape);
}

/* Charged by the value, not the block: the memory left must not depend on the order of the rows. */
static char *store(Sites *sites, size_t size)
{
    Call *call = sites->call;

    size = MAXALIGN(size);
    if (size > STORE_BLOCK / STORE_WASTE)
        return NEW(call->arena, char, (int64_t)size);
    host_claim(&call->host, size + size / STORE_WASTE);
    if (size > sites->free_size) {
        sites->free_space = MemoryContextAlloc(call->context, STORE_BLOCK);
        sites->free_size = STORE_BLOCK;
    }
    sites->free_space += size;
    sites->free_size -= size;
    return sites->free_space - size;
}

Datum sites_store_geometry(Sites *sites, Datum value)
{
    Bytes bytes = postgis_bytes(value);
    char *copy = store(sites, VARHDRSZ + bytes.size);

    SET_VARSIZE(copy, VARHDRSZ + bytes.size);
    memcpy(VARDATA(copy), bytes.data, bytes.size);
    return PointerGetDatum(copy);
}

static Datum store_id(Loader *loader, Datum id)
{
    if (loader->id_type->typbyval)
        return id;
    if (loader->id_type->typlen == -1)
        id = PointerGetDatum(PG_DETOAST_DATUM(id));

    size_t size = datumGetSize(id, false, loader->id_type->typlen);

    return PointerGetDatum(memcpy(store(loader->sites, size), DatumGetPointer(id), size));
}

static const char *numbering(const Sites *sites)
{
    if (!layer_exists(&sites->layer))
        return "row_number() OVER () AS id";
    return psprintf("row_number() OVER (ORDER BY %s) AS id",
                    quote_identifier(sites->layer.column.name));
}

static void demand_id(const Sites *sites)
{
    if (!column_exists(&sites->id))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("%s has no id column", sites->source->argument),
                errhint("Give the table a one-column primary key, name a column id, gid, fid or "
                        "ogc_fid, or pass a query with %s.",
                        numbering(sites)));
}

static double read_amount(const Sites *sites, const Column *column, Amounts *amounts,
                          const Datum *values, const bool *nulls)
{
    double amount = number_read_decimal(sites->source, column, values, nulls);

    amounts_add(amounts, amount);
    if (type_is_text(column->type))
        amounts_add_spelling(amounts, column->type, values[column->place], amount);
    return amount;
}

static const char *read_name(Sites *sites, const Column *column, FmgrInfo *output,
                             const Datum *values, const bool *nulls)
{
    if (!column_exists(column) || nulls[column->place])
        return NULL;

    const char *name = OutputFunctionCall(output, values[column->place]);

    return memcpy(store(sites, strlen(name) + 1), name, strlen(name) + 1);
}

static double read_length(const Sites *sites, const Column *column, const Datum *values,
                          const bool *nulls)
{
    if (!column_exists(column))
        return 0;

    double length =
        nulls[column->place] ? NAN : number_as_double(column->type, values[column->place]);

    if (!(length >= 0 && length <= MAX_RADIUS))
        number_reject(sites->source, column, values, nulls,
                      "It is a length in metres, and must be from 0 to 1e50.");
    return number_read_decimal(sites->source, column, values, nulls);
}

static void read_terms(Sites *sites, SiteRow *row, const Datum *values, const bool *nulls)
{
    row->value = column_exists(&sites->value)
                     ? read_amount(sites, &sites->value, &sites->values, values, nulls)
                     : 1;
    row->cost = column_exists(&sites->cost)
                    ? read_amount(sites, &sites->cost, &sites->costs, values, nulls)
                    : 0;
    row->zone = read_name(sites, &sites->zone, &sites->zone_output, values, nulls);
    if (column_exists(&sites->radius) || column_exists(&sites->distance) ||
        column_exists(&sites->label)) {
        SiteExtra extra = {read_length(sites, &sites->radius, values, nulls), 0, NULL};

        extra.min_distance = read_length(sites, &sites->distance, values, nulls);
        extra.label = read_name(sites, &sites->label, &sites->label_output, values, nulls);
        row->extra = memcpy(store(sites, sizeof extra), &extra, sizeof extra);
    }
}

static void load_row(void *context, const Datum *values, const bool *nulls)
{
    Loader *loader = context;
    Sites *sites = loader->sites;
    Layer *layer = &sites->layer;
    SiteRow row = {0};

    /* The geometry comes first: swapped arguments should not read as a missing id. */
    row.skipped = layer_exists(layer) &&
                  (nulls[layer->column.place] || !layer_parse(layer, values[layer->column.place]));
    if (layer_exists(layer) && !row.skipped)
        layer_accept(layer);
    row.fixed = flags_read(&loader->fixed, values, nulls);
    for (Marking marking = 0; marking < N_MARKINGS; marking++)
        row.markings |= flags_read(&loader->marked[marking], values, nulls) << marking;
    sites->n_skipped += row.skipped;
    sites->n_fixed_skipped += row.skipped && row.fixed;
    if (row.skipped && (!column_exists(&sites->id) || nulls[sites->id.place]))
        return;
    demand_id(sites);
    if (nulls[sites->id.place])
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("column \"%s\" in %s is NULL", sites->id.name, source_row(sites->source)),
                errhint("Give every row an id of its own, as in %s.", numbering(sites)));
    row.id = store_id(loader, values[sites->id.place]);
    if (layer_exists(layer) && !row.skipped) {
        row.given = sites_store_geometry(sites, layer->given);
        row.geometry =
            layer->value == layer->given ? row.given : sites_store_geometry(sites, layer->value);
    }
    if (!row.skipped)
        read_terms(sites, &row, values, nulls);
    sites->n_fixed += row.fixed && !row.skipped;
    sites->count += !row.skipped;
    PUSH(sites->call->arena, sites->rows, row);
}

/* By the type's own order, or as text if it has none. */
static int compare_ids(const SiteRow *a, const SiteRow *b, Loader *loader)
{
    Sites *sites = loader->sites;
    FmgrInfo *compare = &loader->id_type->cmp_proc_finfo;
    Oid collation = OidIsValid(sites->id.collation) ? sites->id.collation : DEFAULT_COLLATION_OID;
    int order = 0;

    host_work(&sites->call->host, 20);
    if (OidIsValid(compare->fn_oid))
        order = DatumGetInt32(FunctionCall2Coll(compare, collation, a->id, b->id));
    else
        order = strcmp(OutputFunctionCall(&sites->id_output, a->id),
                       OutputFunctionCall(&sites->id_output, b->id));
    if (!sites->call->row_context->isReset)
        MemoryContextReset(sites->call->row_context);
    return order;
}

static int compare_rows(const void *a, const void *b, void *loader)
{
    const SiteRow *first = a;
    const SiteRow *second = b;

    if (first->skipped != second->skipped)
        return first->skipped ? 1 : -1;
    return compare_ids(first, second, loader);
}

static void sort_by_id(Loader *loader)
{
    Sites *sites = loader->sites;
    MemoryContext outer = MemoryContextSwitchTo(sites->call->row_context);

    qsort_arg(sites->rows.items, sites->rows.count, sizeof(SiteRow), compare_rows, loader);
    for (int i = 1; i < sites->count; i++)
        if (compare_ids(&sites->rows.items[i - 1], &sites->rows.items[i], loader) == 0)
            ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
                    errmsg("column \"%s\" of %s holds %s more than once", sites->id.name,
                           sites->source->argument, sites_key(sites, i)),
                    errhint("Give every row an id of its own, as in %s.", numbering(sites)));
    MemoryContextSwitchTo(outer);
}

void sites_read(Sites *sites)
{
    Loader loader = {
        .sites = sites,
        .fixed = {.source = sites->source, .column = &sites->fixed, .meaning = "exists already"}};
    const char *const meanings[N_MARKINGS] = {"must be chosen", "may not be chosen",
                                              "is in the proposal"};

    for (Marking marking = 0; marking < N_MARKINGS; marking++)
        loader.marked[marking] =
            (Flags){sites->source, &sites->marked[marking], .meaning = meanings[marking]};
    if (column_exists(&sites->id))
        loader.id_type = lookup_type_cache(sites->id.type, TYPECACHE_CMP_PROC_FINFO);
    RESERVE(sites->call->arena, sites->rows, 1);
    source_read(sites->source, load_row, &loader);
    flags_finish(&loader.fixed);
    for (Marking marking = 0; marking < N_MARKINGS; marking++)
        flags_finish(&loader.marked[marking]);
    demand_id(sites);
    sort_by_id(&loader);
    sites->space = sites->layer.space;
}
