#include "pg/squares.h"

#include "catalog/pg_collation.h"
#include "catalog/pg_type.h"
#include "miscadmin.h"
#include "utils/datum.h"
#include "utils/memutils.h"
#include "utils/typcache.h"

enum {
    STORE_BLOCK = 32 * 1024,
    STORE_WASTE = 16, /* at most one part in this many of a block goes unused */
};

typedef struct Loader {
    Squares *squares;
    GeometryReader *reader;
    ShapeKind kind;
    TypeCacheEntry *id_type;
    /* Values are packed into blocks: an allocation for each would double their size. */
    char *free_space;
    size_t free_size;
} Loader;

Squares *squares_open(Source *source)
{
    Squares *squares = NEW_ZEROED(source->call->arena, Squares, 1);

    squares->call = source->call;
    squares->source = source;
    squares->geometry = column_of_geometry(source);
    squares->id = column_of_id(source);
    squares->fixed = column_named(source, "fixed");
    if (column_exists(&squares->fixed) && squares->fixed.type != BOOLOID)
        column_reject_type(source, &squares->fixed, "boolean", "boolean");
    if (column_exists(&squares->id))
        type_find_output(source->call, squares->id.type, &squares->id_output);
    return squares;
}

char *squares_key(Squares *squares, int row)
{
    return OutputFunctionCall(&squares->id_output, squares->rows.items[row].id);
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

static Datum store_geometry(Loader *loader, Bytes bytes)
{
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

static void demand_id(const Squares *squares)
{
    if (!column_exists(&squares->id))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN), errmsg("squares has no id column"),
                errhint("Give the table a one-column primary key, or name a column id, gid, fid or "
                        "ogc_fid."));
}

static void load_row(void *context, const Datum *values, const bool *nulls)
{
    Loader *loader = context;
    Squares *squares = loader->squares;
    bool has_geometry = column_exists(&squares->geometry);
    SquareRow row = {0};

    /* The geometry comes first: swapped arguments should not read as a missing id. */
    row.skipped = has_geometry && !geometry_read(loader->reader, squares->source,
                                                 &squares->geometry, values, nulls, loader->kind);
    squares->n_skipped += row.skipped;
    if (row.skipped && (!column_exists(&squares->id) || nulls[squares->id.place]))
        return;
    demand_id(squares);
    if (nulls[squares->id.place])
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("column \"%s\" in row " INT64_FORMAT " of squares is NULL", squares->id.name,
                       squares->source->n_rows),
                errhint("Give every square an id of its own."));
    row.id = store_id(loader, values[squares->id.place]);
    if (has_geometry && !row.skipped)
        row.geometry = store_geometry(loader, loader->reader->bytes);
    row.fixed = !row.skipped && column_exists(&squares->fixed) && !nulls[squares->fixed.place] &&
                DatumGetBool(values[squares->fixed.place]);
    squares->n_fixed += row.fixed;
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
                    errmsg("column \"%s\" of squares holds %s more than once", squares->id.name,
                           squares_key(squares, i)),
                    errhint("Give every square an id of its own, as in row_number() OVER (ORDER BY "
                            "...) AS id."));
    MemoryContextSwitchTo(outer);
}

void squares_read(Squares *squares, GeometryReader *reader, ShapeKind kind)
{
    Loader loader = {.squares = squares, .reader = reader, .kind = kind};

    if (column_exists(&squares->id))
        loader.id_type = lookup_type_cache(squares->id.type, TYPECACHE_CMP_PROC_FINFO);
    RESERVE(squares->call->arena, squares->rows, 1);
    source_read(squares->source, load_row, &loader);
    demand_id(squares);
    sort_by_id(&loader);
    squares->space = reader->space;
}
