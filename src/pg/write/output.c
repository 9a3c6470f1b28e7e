#include "pg/write/output.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/memutils.h"

#include "base/sort.h"
#include "pg/write/row.h"

static void put_cover(Row *row, Cover cover)
{
    row_put(row, Int64GetDatum(cover.points));
    row_put(row, Float8GetDatum(cover.weight));
}

static void put_totals(Row *row, const Answer *answer)
{
    put_cover(row, answer->covered);
    row_put_proof(row, answer->bound, answer);
}

void output_sites(const Input *input, Solution *solution)
{
    Call *call = input->sites->call;
    const Answer *answer = solution->answers;
    Cover *own = NEW(call->arena, Cover, answer->n_sites);
    Cover *added = NEW(call->arena, Cover, answer->n_sites);

    recount_answer(&solution->recounter, answer, own, added);
    MemoryContextSwitchTo(call->row_context);
    for (int i = 0; i < answer->n_sites; i++) {
        Row row = {0};

        row_put_site(&row, input, i + 1, answer->sites[i]);
        row_put(&row, BoolGetDatum(input->instance.fixed[answer->sites[i]]));
        put_cover(&row, own[i]);
        put_cover(&row, added[i]);
        put_totals(&row, answer);
        row_return(call, &row);
    }
}

static Datum number_array(Sites *sites, const int *ranks, int count)
{
    Datum *elements = palloc(sizeof(Datum) * count);
    bool *nulls = palloc(sizeof(bool) * count);
    int first_index = 1;

    for (int i = 0; i < count; i++) {
        int64 number = 0;

        nulls[i] = !sites_number(sites, ranks[i], &number);
        elements[i] = Int64GetDatum(number);
    }
    return PointerGetDatum(construct_md_array(elements, nulls, 1, &count, &first_index, INT8OID,
                                              sizeof(int64), FLOAT8PASSBYVAL, TYPALIGN_DOUBLE));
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

        row_put(&row, Int64GetDatum(answer->p));
        put_totals(&row, answer);
        row_put(&row, number_array(input->sites, ranks, answer->n_sites));
        row_put(&row, keys_array(&keys, ranks, answer->n_sites));
        row_return(call, &row);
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

        row_put(&row, keys_array(&keys, ranks, sort_distinct(&call->host, ranks, count)));
        put_cover(&row, (Cover){atoms->n_points[atom], atoms->weight[atom], 0});
        row_return(call, &row);
    }
}
