#include "pg/output.h"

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
static Datum id_number(const Squares *squares, int rank, bool *is_null)
{
    int64 whole = 0;

    *is_null = !number_as_whole(squares->id.type, squares->rows.items[rank].id, &whole);
    return Int64GetDatum(whole);
}

void output_squares(const Input *input, Solution *solution)
{
    Squares *squares = input->squares;
    Call *call = squares->call;
    const Answer *answer = solution->answers;
    Cover *own = NEW(call->arena, Cover, answer->n_squares);
    Cover *added = NEW(call->arena, Cover, answer->n_squares);

    census_recount(&solution->census, answer, own, added);
    MemoryContextSwitchTo(call->row_context);
    for (int i = 0; i < answer->n_squares; i++) {
        int rank = input->instance.rank[answer->squares[i]];
        const SquareRow *square = &squares->rows.items[rank];
        bool no_number = false;
        Datum number = id_number(squares, rank, &no_number);
        Row row = {0};

        put(&row, Int32GetDatum(i + 1));
        put_unless(&row, no_number, number);
        put(&row, CStringGetTextDatum(squares_key(squares, rank)));
        put_unless(&row, !square->given,
                   postgis_as_geometry(call->postgis, squares->layer.space, square->given));
        put(&row, BoolGetDatum(square->fixed));
        put_cover(&row, own[i]);
        put_cover(&row, added[i]);
        put_totals(&row, answer);
        call_return_row(call, row.values, row.nulls);
    }
}

/* Ids recur in many arrays, so each is converted once. */
typedef struct Keys {
    Squares *squares;
    text **by_rank;
} Keys;

static Keys keys_create(Squares *squares)
{
    return (Keys){squares, NEW_ZEROED(squares->call->arena, text *, squares->count)};
}

static Datum key_of(Keys *keys, int rank)
{
    if (!keys->by_rank[rank]) {
        const text *key = cstring_to_text(squares_key(keys->squares, rank));

        keys->by_rank[rank] =
            memcpy(NEW(keys->squares->call->arena, char, VARSIZE(key)), key, VARSIZE(key));
    }
    return PointerGetDatum(keys->by_rank[rank]);
}

static Datum key_array(Keys *keys, const int *ranks, int count)
{
    Datum *elements = palloc(sizeof(Datum) * count);

    for (int i = 0; i < count; i++) {
        elements[i] = key_of(keys, ranks[i]);
        host_work(&keys->squares->call->host, 20);
    }
    return PointerGetDatum(construct_array(elements, count, TEXTOID, -1, false, TYPALIGN_INT));
}

static Datum number_array(const Squares *squares, const int *ranks, int count)
{
    Datum *elements = palloc(sizeof(Datum) * count);
    bool *nulls = palloc(sizeof(bool) * count);
    int first_index = 1;

    for (int i = 0; i < count; i++)
        elements[i] = id_number(squares, ranks[i], &nulls[i]);
    return PointerGetDatum(construct_md_array(elements, nulls, 1, &count, &first_index, INT8OID,
                                              sizeof(int64), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
}

static int *ranks_of(const Instance *instance, const int *squares, int count)
{
    int *ranks = palloc(sizeof(int) * count);

    for (int i = 0; i < count; i++)
        ranks[i] = instance->rank[squares[i]];
    return ranks;
}

void output_curve(const Input *input, const Solution *solution)
{
    Call *call = input->squares->call;
    Keys keys = keys_create(input->squares);

    MemoryContextSwitchTo(call->row_context);
    for (int i = 0; i < solution->n_answers; i++) {
        const Answer *answer = &solution->answers[i];
        const int *ranks = ranks_of(&input->instance, answer->squares, answer->n_squares);
        Row row = {0};

        put(&row, Int64GetDatum(answer->p));
        put_totals(&row, answer);
        put(&row, number_array(input->squares, ranks, answer->n_squares));
        put(&row, key_array(&keys, ranks, answer->n_squares));
        call_return_row(call, row.values, row.nulls);
    }
}

void output_atoms(const Input *input)
{
    Call *call = input->squares->call;
    const Atoms *atoms = &input->instance.atoms;
    Keys keys = keys_create(input->squares);

    MemoryContextSwitchTo(call->row_context);
    for (int atom = 0; atom < atoms->squares.count; atom++) {
        int count = list_size(&atoms->squares, atom);
        int *ranks = ranks_of(&input->instance, list_items(&atoms->squares, atom), count);
        Row row = {0};

        put(&row, key_array(&keys, ranks, sort_distinct(&call->host, ranks, count)));
        put_cover(&row, (Cover){atoms->n_points[atom], atoms->weight[atom]});
        call_return_row(call, row.values, row.nulls);
    }
}
