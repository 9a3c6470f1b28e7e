/* The SQL functions that answer a planner's question. */
#include "pg/study.h"

#include "pg/check/overlap.h"
#include "pg/write/row.h"

SQL_FUNCTION(minpu_plan);

Datum minpu_plan(PG_FUNCTION_ARGS)
{
    Study *study = study_read(fcinfo);
    Call *call = study->call;
    Input *input = study->input;
    bool meets = overlap_check(input);
    int p = (int)fmax(ceil(study->goal), input->sites->n_fixed);

    if (study->has_target && study->goal > input->sites->count)
        ereport(ERROR, errcode(ERRCODE_CHECK_VIOLATION),
                errmsg("the sites can reach %d, not the target of %g", input->sites->count,
                       study->goal));

    Solution solution =
        study->has_target
            ? solve_cheapest(call->arena, &input->instance, p, p, &study->options)
            : solve_densest(call->arena, &input->instance, study->goal, &study->options);

    if (solution.verdict != VERDICT_ANSWERED)
        ereport(ERROR,
                errcode(solution.verdict == VERDICT_NO_FIT_FOUND ? ERRCODE_PROGRAM_LIMIT_EXCEEDED
                                                                 : ERRCODE_CHECK_VIOLATION),
                errmsg("no plan meets the goal"));

    const Answer *answer = solution.answers;
    Cover *own = NEW(call->arena, Cover, answer->n_sites);
    double *sole = NEW(call->arena, double, answer->n_sites);

    if (meets)
        overlap_note_outsiders(input, answer);
    recount_answer(&solution.recounter, answer, own, NULL);
    recount_sole(&solution.recounter, answer, sole);
    MemoryContextSwitchTo(call->row_context);
    for (int i = 0; i < answer->n_sites; i++) {
        const SiteRow *site = &input->sites->rows.items[input->instance.rank[answer->sites[i]]];
        Row row = {0};

        row_put_site(&row, input, i + 1, answer->sites[i]);
        row_put(&row, BoolGetDatum(site->fixed));
        row_put_text(&row, NULL);
        row_put_number(&row, 1);
        row_put_number(&row, site->cost);
        row_put_number(&row, own[i].weight);
        row_put_number(&row, sole[i]);
        row_put_number(&row, answer->n_sites);
        row_put_number(&row, answer->covered.people);
        row_put_number(&row, answer->covered.weight);
        row_put_proof(&row, answer->bound, answer);
        call_return_row(call, row.values, row.nulls);
    }
    return call_end(call);
}
