/* The SQL functions that answer a council's questions about a plan. */
#include "pg/write/plan_rows.h"

#include "catalog/pg_type.h"
#include "utils/array.h"
#include "utils/builtins.h"

#include "method/rank.h"
#include "pg/check/checks.h"
#include "pg/study/broken.h"
#include "pg/study/burden.h"
#include "pg/study/variety.h"

SQL_FUNCTION(minpu_assess);
SQL_FUNCTION(minpu_burden);
SQL_FUNCTION(minpu_alternatives);
SQL_FUNCTION(minpu_rank);

static Solution proposal_or_plan(Study *study)
{
    if (!study->keys[KEY_PROPOSAL].is_given)
        return study_solve(study);

    Solution solution = study_proposal(study);

    checks_of_answer(study->input, solution.answers, false);
    return solution;
}

Datum minpu_assess(PG_FUNCTION_ARGS)
{
    Study *study = study_read(study_open(fcinfo, NEEDS_PROPOSAL_ALONE));
    Solution solution = proposal_or_plan(study);
    PlanRows rows = plan_rows(study, &solution);
    Sentences broken = broken_conditions(study, rows.answer);
    Datum sentences[N_REQUIREMENTS] = {0};

    for (int i = 0; i < broken.count; i++)
        sentences[i] = CStringGetTextDatum(broken.items[i]);

    ArrayType *array = construct_array(sentences, broken.count, TEXTOID, -1, false, TYPALIGN_INT);

    MemoryContextSwitchTo(study->call->row_context);
    for (int i = 0; i < rows.answer->n_sites; i++) {
        Row row = plan_row_unproven(&rows, i);

        row_put(&row, PointerGetDatum(array));
        row_return(study->call, &row);
    }
    return call_end(study->call);
}

Datum minpu_burden(PG_FUNCTION_ARGS)
{
    Study *study = study_read(study_open(fcinfo, NEEDS_TALLY));

    burden_check_groups(study);

    const Burden *burdens = burden_of(study, proposal_or_plan(study).answers);

    MemoryContextSwitchTo(study->call->row_context);
    for (const Burden *burden = burdens; burden <= burdens + study->keys[KEY_GROUPS].count;
         burden++) {
        for (int ring = 0; ring < study->request.fade.n_rings; ring++) {
            Row row = {0};

            row_put_text(&row, burden->who ? burden->who : "all");
            row_put(&row, Int32GetDatum(ring + 1));
            row_put_number(&row, burden->affected[ring]);
            row_put_number(&row, burden->reachable);
            row_put_known(&row,
                          burden->reachable > 0 ? burden->affected[ring] / burden->reachable : NAN);
            row_return(study->call, &row);
        }
    }
    return call_end(study->call);
}

static void put_collected(Row *row, const Input *input, const Answer *answer)
{
    const Sites *sites = input->sites;
    Postgis *postgis = sites->call->postgis;
    Datum *shapes = palloc(sizeof(Datum) * answer->n_sites);
    bool has_shapes = input->shapes && answer->n_sites > 0;

    for (int i = 0; i < answer->n_sites && has_shapes; i++) {
        shapes[i] =
            postgis_as_geometry(postgis, sites->layer.space,
                                sites->rows.items[input->instance.rank[answer->sites[i]]].given);
        host_work(&sites->call->host, 100);
    }
    row_put_unless(row, !has_shapes,
                   has_shapes ? postgis_collect(postgis, shapes, answer->n_sites) : 0);
}

Datum minpu_alternatives(PG_FUNCTION_ARGS)
{
    Study *study = study_open(fcinfo, NEEDS_GOAL);
    Variety variety = variety_of(study);
    const Answer *first = study_solve(study_read(study)).answers;
    Alternatives alternatives =
        alternatives_find(study->call->arena, &study->question, &study->options, first, variety);
    Keys keys = keys_create(study->input->sites);

    if (alternatives.found.count < variety.count)
        ereport(NOTICE,
                errmsg("only %d of %d alternatives %s", alternatives.found.count, variety.count,
                       alternatives.verdict == VERDICT_CANNOT_FIT ? "exist"
                                                                  : "were found within the limit"),
                errhint("Lower differ%s.", alternatives.verdict == VERDICT_CANNOT_FIT
                                               ? ", loosen the conditions, or add candidates"
                                               : ", or raise time_limit or minpu.work_limit"));
    MemoryContextSwitchTo(study->call->row_context);
    for (int i = 0; i < alternatives.found.count; i++) {
        const Answer *answer = &alternatives.found.items[i].answer;
        Row row = {0};

        row_put(&row, Int32GetDatum(i + 1));
        row_put(&row, Int32GetDatum(answer->n_sites));
        put_totals(&row, study, answer);
        row_put_known(&row, alternatives.found.items[i].differs);
        put_keys(&row, study, &keys, answer->sites, answer->n_sites);
        put_collected(&row, study->input, answer);
        row_return(study->call, &row);
    }
    return call_end(study->call);
}

Datum minpu_rank(PG_FUNCTION_ARGS)
{
    Study *study = study_read(study_open(fcinfo, NEEDS_GOAL));
    const Instance *instance = study->question.instance;
    const Answer *answer = study_solve(study).answers;
    Ranking ranking = rank_sites(study->call->arena, &study->question, &study->options, answer);
    Keys keys = keys_create(study->input->sites);
    int *in_id_order = NEW(study->call->arena, int, instance->n_sites);

    if (ranking.n_imprecise > 0)
        ereport(
            NOTICE,
            errmsg("the limit came before %d of the prices were known to 1%%", ranking.n_imprecise),
            errdetail("Those are estimates."), errhint("Raise time_limit or minpu.work_limit."));
    for (int site = 0; site < instance->n_sites; site++)
        in_id_order[instance->rank[site]] = site;
    MemoryContextSwitchTo(study->call->row_context);
    for (int i = 0, n_chosen = 0; i < instance->n_sites; i++) {
        int site = in_id_order[i];
        const Rank *rank = &ranking.of_site[site];
        bool is_chosen = n_chosen < answer->n_sites && answer->sites[n_chosen] == site;
        Row row = {0};

        n_chosen += is_chosen;
        row_put_site(&row, study->input, i + 1, site);
        row_put(&row, BoolGetDatum(is_chosen));
        row_put_number(&row, rank->own);
        row_put_number(&row, rank->added);
        put_keys(&row, study, &keys, list_items(&ranking.blockers, site),
                 list_size(&ranking.blockers, site));
        row_put_known(&row, rank->price / study->options.value_unit);
        row_put_number(&row,
                       regret_figure(study, answer, &(Regret){.is_impossible = isnan(rank->bound)},
                                     rank->bound));
        row_return(study->call, &row);
    }
    return call_end(study->call);
}
