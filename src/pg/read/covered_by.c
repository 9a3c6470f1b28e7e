/* Whole numbers match numeric ids by value, so that 7 finds 7.0. All else matches as text. */
#include "pg/read/covered_by.h"

#include "common/hashfn.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"

#include "base/sort.h"

struct CoveredBy {
    Sites *sites;
    const Source *people;
    const Column *column;
    Oid element_type;
    FmgrInfo element_output;
    bool by_value;
    /* The rows of `sites`, sorted by the hash of their id. */
    Keyed *rows;
    char **keys; /* of each row; NULL for one that is found by value */
    int *site;   /* of each row that is not skipped */
};

/* A whole number is its own hash, and then has no key. */
static uint64 hash_id(const CoveredBy *lookup, Oid type, FmgrInfo *output, Datum id, char **key)
{
    int64 whole = 0;

    *key = NULL;
    if (lookup->by_value && number_as_whole(type, id, &whole))
        return (uint64)whole;
    *key = OutputFunctionCall(output, id);
    return hash_bytes_extended((const unsigned char *)*key, (int)strlen(*key), 0);
}

CoveredBy *covered_by_create(Arena *arena, Sites *sites, const Layout *layout, const Source *people,
                             const Column *column)
{
    Call *call = sites->call;
    CoveredBy *lookup = NEW(arena, CoveredBy, 1);
    int n_rows = sites->rows.count;

    *lookup = (CoveredBy){.sites = sites,
                          .people = people,
                          .column = column,
                          .element_type = getBaseType(get_element_type(column->type)),
                          .rows = NEW(arena, Keyed, n_rows),
                          .keys = NEW(arena, char *, n_rows),
                          .site = NEW(arena, int, layout->count)};
    lookup->by_value = type_is_numeric(lookup->element_type) && type_is_numeric(sites->id.type);
    type_find_output(call, lookup->element_type, &lookup->element_output);

    MemoryContext outer = MemoryContextSwitchTo(call->row_context);

    for (int row = 0; row < n_rows; row++) {
        char *key = NULL;
        uint64 hash =
            hash_id(lookup, sites->id.type, &sites->id_output, sites->rows.items[row].id, &key);
        size_t size = key ? strlen(key) + 1 : 0;

        lookup->rows[row] = (Keyed){hash, row};
        lookup->keys[row] = key ? memcpy(NEW(arena, char, (int64_t)size), key, size) : NULL;
        MemoryContextReset(call->row_context);
        host_work(&call->host, 50);
    }
    MemoryContextSwitchTo(outer);
    sort_keyed(&call->host, lookup->rows, n_rows);
    for (int site = 0; site < layout->count; site++)
        lookup->site[layout->rank[site]] = site;
    return lookup;
}

static int find_row(CoveredBy *lookup, Datum id)
{
    int n_rows = lookup->sites->rows.count;
    char *key = NULL;
    uint64 hash = hash_id(lookup, lookup->element_type, &lookup->element_output, id, &key);
    int low = 0;

    for (int high = n_rows; low < high;) {
        int middle = low + (high - low) / 2;

        if (lookup->rows[middle].key < hash)
            low = middle + 1;
        else
            high = middle;
    }
    for (; low < n_rows && lookup->rows[low].key == hash; low++) {
        const char *other = lookup->keys[lookup->rows[low].item];

        if (key && other ? strcmp(key, other) == 0 : key == other)
            return lookup->rows[low].item;
    }
    ereport(ERROR, errcode(ERRCODE_FOREIGN_KEY_VIOLATION),
            errmsg("column \"%s\" in %s names unknown %s %s", lookup->column->name,
                   source_row(lookup->people), lookup->sites->noun,
                   OutputFunctionCall(&lookup->element_output, id)),
            errhint("Every id must be in column \"%s\" of %s. Add it there, or remove it with "
                    "array_remove.",
                    lookup->sites->id.name, lookup->sites->source->argument));
}

void covered_by_find(CoveredBy *lookup, Datum array, Arena *arena, IntVector *found)
{
    ArrayIterator ids = array_create_iterator(DatumGetArrayTypeP(array), 0, NULL);
    Datum id = 0;
    bool is_null = false;

    while (array_iterate(ids, &id, &is_null)) {
        if (is_null)
            ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                    errmsg("column \"%s\" in %s holds a NULL id", lookup->column->name,
                           source_row(lookup->people)),
                    errhint("Remove it, as in array_remove(%s, NULL) AS covered_by.",
                            quote_identifier(lookup->column->name)));

        int row = find_row(lookup, id);

        if (row < lookup->sites->count)
            PUSH(arena, *found, lookup->site[row]);
        host_work(arena->host, 50);
    }
}
