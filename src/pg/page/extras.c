#include "pg/page/extras.h"

#include "base/attempt.h"
#include "method/rival.h"
#include "pg/page/terms.h"

enum {
    MAX_NAMED = 4, /* of the sites that an alternative adds */
    MIN_STEPS = 4,
    MAX_STEPS = 10,
    /* Of a step, in greedy answers: it needs one, and a bound. */
    STEP_COST = 8,
    /* An easy plan's page should come soon, so its extras get so many times its work. */
    PATIENCE = 8,
    LEAST_PATIENCE = 16, /* and this part of the limit */
};

typedef struct Search {
    const Extras *extras;
    Options options;
    int64_t greedy_work;
} Search;

static void find_rival(void *context)
{
    Search *search = context;
    const Study *study = search->extras->study;
    Totals *totals = NEW(study->call->arena, Totals, 1);
    int64_t before = study->call->host.work;
    Answer answer;

    if (rival_answer(study->call->arena, &study->question, &search->options, &answer)) {
        *totals = totals_of(study, &answer);
        search->extras->report->greedy = totals;
    }
    search->greedy_work = study->call->host.work - before;
}

static void chart_steps(void *context)
{
    const Search *search = context;
    const Study *study = search->extras->study;
    Report *report = search->extras->report;
    int64_t affordable = search->options.max_work / (STEP_COST * search->greedy_work + 1);
    int n_steps = (int)LESSER(GREATER(affordable, MIN_STEPS), MAX_STEPS);
    const Step *steps = tradeoff_steps(study->call->arena, &study->question, &search->options,
                                       study_staircase(study, n_steps), search->extras->plan);

    RESERVE(study->call->arena, report->steps, n_steps);
    for (int i = 0; i < n_steps; i++) {
        const Answer *step = i + 1 < n_steps ? &steps[i].answer : search->extras->plan;

        if (steps[i].verdict == VERDICT_ANSWERED)
            PUSH(study->call->arena, report->steps,
                 (ChartStep){value_part(study->goal, i + 1, n_steps),
                             study_figure(study, answer_reached(&study->question, step)),
                             study_figure(study, step->bound)});
        report->n_unproven_steps += steps[i].verdict == VERDICT_ANSWERED
                                        ? step->status == STATUS_LIMIT_REACHED
                                        : steps[i].verdict == VERDICT_NO_FIT_FOUND;
    }
}

static void find_alternatives(void *context)
{
    const Search *search = context;
    const Extras *extras = search->extras;
    const Study *study = extras->study;
    Report *report = extras->report;
    Alternatives alternatives = alternatives_find(study->call->arena, &study->question,
                                                  &search->options, extras->plan, extras->variety);

    RESERVE(study->call->arena, report->alternatives, alternatives.found.count);
    for (int i = 0; i < alternatives.found.count; i++) {
        const Alternative *found = &alternatives.found.items[i];
        AlternativeLine line = {totals_of(study, &found->answer),
                                found->differs,
                                areas_outsiders(study->call->arena, extras->areas, &found->answer),
                                {0}};

        for (int at = 0; at < LESSER(line.elsewhere.count, MAX_NAMED); at++)
            PUSH(study->call->arena, line.names, name_of_site(study, line.elsewhere.items[at]));
        PUSH(study->call->arena, report->alternatives, line);
    }
    report->no_more_exist = alternatives.verdict == VERDICT_CANNOT_FIT;
}

static void weigh_areas(void *context)
{
    const Search *search = context;
    const Extras *extras = search->extras;

    areas_weigh(&extras->study->call->host, extras->areas,
                LESSER(extras->areas->list.count, MAX_LISTED_AREAS), &extras->study->question,
                &search->options);
}

void extras_search(const Extras *extras)
{
    /* Each takes a part of what those before it left. */
    static const struct {
        void (*run)(void *context);
        double part;
    } PARTS[] = {{find_rival, 0}, {weigh_areas, 0.4}, {find_alternatives, 0.8}, {chart_steps, 1}};
    Host *host = &extras->study->call->host;
    Search search = {.extras = extras, .options = extras->study->options};
    double end = (double)host->work +
                 fmin(SHARED_PART * (double)search.options.max_work,
                      minpu_work_limit / LEAST_PATIENCE + PATIENCE * (double)extras->plan_work);

    for (size_t i = 0; i < lengthof(PARTS); i++) {
        search.options.max_work = (int64_t)(fmax(end - (double)host->work, 0) * PARTS[i].part);
        extras->report->lacked_memory |= !attempt_fits(host, PARTS[i].run, &search);
    }
}
