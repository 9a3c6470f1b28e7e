/* The SQL functions that answer a planner's question. */
#include "pg/arguments.h"

#include "pg/check/shortfall.h"
#include "pg/page/page.h"
#include "pg/check/checks.h"

SQL_FUNCTION(minpu_plan);
SQL_FUNCTION(minpu_explain);
SQL_FUNCTION(minpu_tradeoff);
SQL_FUNCTION(minpu_report);

enum {
    DEFAULT_STEPS = 20,
    MAX_STEPS = 1000,
};

Datum minpu_plan(PG_FUNCTION_ARGS)
{
    Study *study = study_read(study_open(fcinfo, NEEDS_GOAL));
    Solution solution = study_solve(study);
    PlanRows rows = plan_rows(study, &solution);

    MemoryContextSwitchTo(study->call->row_context);
    for (int i = 0; i < rows.answer->n_sites; i++) {
        Row row = plan_row(&rows, i);

        row_return(study->call, &row);
    }
    return call_end(study->call);
}

Datum minpu_explain(PG_FUNCTION_ARGS)
{
    Study *study = study_read(study_open(fcinfo, NEEDS_GOAL));
    const Answer *answer = study_solve(study).answers;
    Regrets regrets = explain_answer(study->call->arena, &study->question, &study->options, answer);

    output_regrets(study, answer, &regrets);
    return call_end(study->call);
}

Datum minpu_tradeoff(PG_FUNCTION_ARGS)
{
    Study *study = study_open(fcinfo, NEEDS_GOAL);
    int n_steps = study_count(study, KEY_STEPS, DEFAULT_STEPS, MAX_STEPS);

    study_read(study);

    const Step *steps = tradeoff_steps(study->call->arena, &study->question, &study->options,
                                       study_staircase(study, n_steps), NULL);

    /* Only a step that is proven impossible may go without a row. */
    for (int i = 0; i < n_steps; i++)
        if (steps[i].verdict == VERDICT_NO_FIT_FOUND)
            shortfall_reject(study->input, steps[i].verdict, &steps[i].shortfall, study->goal,
                             i + 1, n_steps);
    shortfall_note_steps(study->input, steps, n_steps, study->goal);
    for (int i = n_steps - 1; i >= 0; i--) {
        if (steps[i].verdict == VERDICT_ANSWERED) {
            checks_of_answer(study->input, &steps[i].answer, study->question.has_target);
            break;
        }
    }
    output_steps(study, steps, n_steps);
    return call_end(study->call);
}

Datum minpu_report(PG_FUNCTION_ARGS)
{
    Study *study = study_open(fcinfo, NEEDS_GOAL | NEEDS_MAP);
    Draft *draft = page_open(study);
    Solution solution = study_solve(study);
    PlanRows rows = plan_rows(study, &solution);
    Row row = {0};

    row_put(&row, page_write(draft, &solution));
    row_put(&row, plan_json(&rows));
    row_return(study->call, &row);
    return call_end(study->call);
}
