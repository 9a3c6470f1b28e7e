/* The SQL functions that answer a planner's question. */
#include "pg/write/plan_rows.h"

SQL_FUNCTION(minpu_plan);

Datum minpu_plan(PG_FUNCTION_ARGS)
{
    Study *study = study_read(fcinfo);
    Solution solution = study_solve(study);
    PlanRows rows = plan_rows(study, &solution);

    MemoryContextSwitchTo(study->call->row_context);
    for (int i = 0; i < rows.answer->n_sites; i++) {
        Row row = plan_row(&rows, i);

        call_return_row(study->call, row.values, row.nulls);
    }
    return call_end(study->call);
}
