#include "pg/squares.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/builtins.h"
#include "utils/datum.h"
#include "utils/float.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

#include "pg/guess.h"

enum {
    STORE_BLOCK = 32 * 1024,
    STORE_WASTE = 16, /* at most one part in this many of a block goes unused */
};

typedef struct Loader {
    Squares *squares;
    TypeCacheEntry *id_type;
    /* Values are packed into blocks: an allocation for each would double their size. */
    char *free_space;
    size_t free_size;
} Loader;

Squares *squares_open(Source *source, ShapeKind kind)
{
    Squares *squares = NEW_ZEROED(source->call->arena, Squares, 1);

    squares->call = source->call;
    squares->source = source;
    squares->layer = layer_open(source, column_of_geometry(source), kind);
    squares->id = guess_id(source);
    squares->fixed = column_named(source, "fixed");
    if (column_exists(&squares->fixed) && squares->fixed.type != BOOLOID &&
        !type_is_numeric(squares->fixed.type))
        column_reject_type(source, &squares->fixed, "boolean", BOOLOID);
    if (column_exists(&squares->id))
        type_find_output(source->call, squares->id.type, &squares->id_output);
    return squares;
}

char *squares_key(Squares *squares, int row)
{
    return OutputFunctionCall(&squares->id_output, squares->rows.items[row].id);
}

void squares_shape(const Squares *squares, int row, Shape *shape)
{
    shape_parse(squares->call->arena, postgis_bytes(squares->rows.items[row].geometry), shape);
}

/* Charged by the value, not the block: the memory left must not depend on the order of the rows. */
static char *store(Loader *loader, size_t size)
{
    Call *call = loader->squares->call;

    size = MAXALIGN(size);
    if (size > STORE_BLOCK / STORE_WASTE)
        return NEW(call->arena, char, (int64_t)size);
    host_claim(&call->host, size + size / STORE_WASTE);
    if (size > loader->free_size) {
        loader->free_space = MemoryContextAlloc(call->context, STORE_BLOCK);
        loader->free_size = STORE_BLOCK;
    }
    loader->free_space += size;
    loader->free_size -= size;
    return loader->free_space - size;
}

static Datum store_geometry(Loader *loader, Datum value)
{
    Bytes bytes = postgis_bytes(value);
    char *copy = store(loader, VARHDRSZ + bytes.size);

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

    return PointerGetDatum(memcpy(store(loader, size), DatumGetPointer(id), size));
}

static const char *numbering(const Squares *squares)
{
    if (!layer_exists(&squares->layer))
        return "row_number() OVER () AS id";
    return psprintf("row_number() OVER (ORDER BY %s) AS id",
                    quote_identifier(squares->layer.column.name));
}

static void demand_id(const Squares *squares)
{
    if (!column_exists(&squares->id))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("%s has no id column", squares->source->argument),
                errhint("Give the table a one-column primary key, name a column id, gid, fid or "
                        "ogc_fid, or pass a query with %s.",
                        numbering(squares)));
}

static bool read_fixed(const Squares *squares, const Datum *values, const bool *nulls)
{
    const Column *column = &squares->fixed;

    if (!column_exists(column) || nulls[column->place])
        return false;
    if (column->type == BOOLOID)
        return DatumGetBool(values[column->place]);

    double flag = number_as_double(column->type, values[column->place]);

    if (flag != 0 && flag != 1)
        ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("column \"%s\" in %s is %s, not 0 or 1", column->name,
                       source_row(squares->source), float8out_internal(flag)),
                errhint("Pass a query that says which are fixed, as in %s <> 0 AS %s.",
                        quote_identifier(column->name), quote_identifier(column->name)));
    return flag == 1;
}

static void load_row(void *context, const Datum *values, const bool *nulls)
{
    Loader *loader = context;
    Squares *squares = loader->squares;
    Layer *layer = &squares->layer;
    SquareRow row = {0};

    /* The geometry comes first: swapped arguments should not read as a missing id. */
    row.skipped = layer_exists(layer) && !layer_read(layer, values, nulls);
    row.fixed = read_fixed(squares, values, nulls);
    squares->n_skipped += row.skipped;
    squares->n_fixed_skipped += row.skipped && row.fixed;
    if (row.skipped && (!column_exists(&squares->id) || nulls[squares->id.place]))
        return;
    demand_id(squares);
    if (nulls[squares->id.place])
        ereport(
            ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
            errmsg("column \"%s\" in %s is NULL", squares->id.name, source_row(squares->source)),
            errhint("Give every row an id of its own, as in %s.", numbering(squares)));
    row.id = store_id(loader, values[squares->id.place]);
    if (layer_exists(layer) && !row.skipped) {
        row.given = store_geometry(loader, layer->given);
        row.geometry =
            layer->value == layer->given ? row.given : store_geometry(loader, layer->value);
    }
    squares->n_fixed += row.fixed && !row.skipped;
    squares->count += !row.skipped;
    PUSH(squares->call->arena, squares->rows, row);
}

/* By the type's own order, or as text if it has none. */
static int compare_ids(const SquareRow *a, const SquareRow *b, Loader *loader)
{
    Squares *squares = loader->squares;
    FmgrInfo *compare = &loader->id_type->cmp_proc_finfo;
    Oid collation =
        OidIsValid(squares->id.collation) ? squares->id.collation : DEFAULT_COLLATION_OID;
    int order = 0;

    host_work(&squares->call->host, 20);
    if (OidIsValid(compare->fn_oid))
        order = DatumGetInt32(FunctionCall2Coll(compare, collation, a->id, b->id));
    else
        order = strcmp(OutputFunctionCall(&squares->id_output, a->id),
                       OutputFunctionCall(&squares->id_output, b->id));
    if (!squares->call->row_context->isReset)
        MemoryContextReset(squares->call->row_context);
    return order;
}

static int compare_rows(const void *a, const void *b, void *loader)
{
    const SquareRow *first = a;
    const SquareRow *second = b;

    if (first->skipped != second->skipped)
        return first->skipped ? 1 : -1;
    return compare_ids(first, second, loader);
}

static void sort_by_id(Loader *loader)
{
    Squares *squares = loader->squares;
    MemoryContext outer = MemoryContextSwitchTo(squares->call->row_context);

    qsort_arg(squares->rows.items, squares->rows.count, sizeof(SquareRow), compare_rows, loader);
    for (int i = 1; i < squares->count; i++)
        if (compare_ids(&squares->rows.items[i - 1], &squares->rows.items[i], loader) == 0)
            ereport(ERROR, errcode(ERRCODE_UNIQUE_VIOLATION),
                    errmsg("column \"%s\" of %s holds %s more than once", squares->id.name,
                           squares->source->argument, squares_key(squares, i)),
                    errhint("Give every row an id of its own, as in %s.", numbering(squares)));
    MemoryContextSwitchTo(outer);
}

void squares_read(Squares *squares)
{
    Loader loader = {.squares = squares};

    if (column_exists(&squares->id))
        loader.id_type = lookup_type_cache(squares->id.type, TYPECACHE_CMP_PROC_FINFO);
    RESERVE(squares->call->arena, squares->rows, 1);
    source_read(squares->source, load_row, &loader);
    demand_id(squares);
    sort_by_id(&loader);
}
