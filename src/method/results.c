#include "method/results.h"

#include "base/sort.h"
#include "improve/greedy.h"

/* A rounded answer this far below the ceiling has lost digits that a lower ceiling would keep. */
static const Weight COARSE = INT64_C(1) << (WEIGHT_BITS - 9);

bool results_are_coarse(const Job *job, const Record *record)
{
    return job->scaled.n_rounded > 0 && record->upper + job->scaled.n_rounded < COARSE;
}

Answer results_answer(const Job *job, const Record *record)
{
    const IntVector *fixed = &job->presolved.fixed;
    int total = fixed->count + record->count;
    Answer answer = {.n_sites = total, .sites = NEW(job->arena, int, total)};
    Keyed *entries = NEW(job->arena, Keyed, total);

    for (int i = 0; i < total; i++) {
        int site = i < fixed->count ? fixed->items[i] : record->sites[i - fixed->count];

        entries[i] = (Keyed){(uint64_t)job->presolved.instance->rank[site], site};
        answer.value += instance_value(job->presolved.instance, site);
    }
    sort_into(job->host, entries, total, answer.sites);
    arena_free(job->arena, entries);
    return answer;
}

Answer results_counted(const Job *job, const Record *record)
{
    Arena *scratch = arena_open(job->host);
    Answer answer = results_answer(job, record);
    Recounter recounter = recounter_create(scratch, job->presolved.instance, &answer, 1);

    answer.covered = recount_answer(&recounter, &answer, NULL, NULL);
    arena_close(scratch);
    return answer;
}

double results_bound(const Job *job, const Record *record)
{
    if (!seeks_least_weight(record))
        return (double)scale_value(&job->scaled.scale, record->most);
    if (!job->options->method->is_bicriteria && record->lower == record->upper &&
        !results_are_coarse(job, record))
        return INFINITY;

    double bound = scale_weight(&job->scaled.scale, record->lower);

    /* The conversion and the recount both round. */
    return job->scaled.n_rounded > 0 || bound != floor(bound) ? bound * (1 - 0x1p-48) : bound;
}

Answer results_cheapest(const Job *job, Record *record)
{
    if (!job->options->method->is_bicriteria)
        greedy_trim(job->scaled.problem, record);

    Answer answer = results_answer(job, record);

    answer.p = scale_value(&job->scaled.scale, record->goal.target);
    answer.bound = results_bound(job, record);
    return answer;
}

void results_grade(Answer *answer, double reached, const Options *options)
{
    double larger = fmax(reached, answer->bound);
    double smaller = fmin(reached, answer->bound);

    answer->gap = larger > smaller ? (larger - smaller) / larger : 0;
    if (options->method->is_bicriteria)
        answer->status = STATUS_BICRITERIA;
    else if (larger == smaller)
        answer->status = STATUS_OPTIMAL;
    else if (options->epsilon > 0 && larger <= (1 + options->epsilon) * smaller * (1 + 0x1p-44))
        answer->status = STATUS_WITHIN_EPSILON;
    else
        answer->status = STATUS_LIMIT_REACHED;
}

/* Drops the last sites that are not fixed from a larger answer's, to leave at most p. */
static void borrow_sites(const Job *job, Answer *answer, const Answer *larger)
{
    Value room = answer->p - job->presolved.fixed.count;

    answer->sites = NEW(job->arena, int, answer->p);
    answer->n_sites = 0;
    for (int i = 0; i < larger->n_sites; i++)
        if (job->presolved.instance->fixed[larger->sites[i]] || room-- > 0)
            answer->sites[answer->n_sites++] = larger->sites[i];
    answer->value = answer->n_sites;
}

void results_finish_curve(const Job *job, Solution *solution)
{
    Answer *answers = solution->answers;
    int count = solution->n_answers;

    solution->recounter = recounter_create(job->arena, job->presolved.instance, answers, count);
    for (int i = count - 1; i >= 0; i--) {
        answers[i].covered = recount_answer(&solution->recounter, &answers[i], NULL, NULL);
        if (i + 1 < count && answers[i].covered.weight > answers[i + 1].covered.weight) {
            borrow_sites(job, &answers[i], &answers[i + 1]);
            answers[i].covered = recount_answer(&solution->recounter, &answers[i], NULL, NULL);
        }
    }
    for (int i = 0; i < count; i++) {
        if (i > 0)
            answers[i].bound = fmax(answers[i].bound, answers[i - 1].bound);
        if (!job->options->method->is_bicriteria)
            answers[i].bound = fmin(answers[i].bound, answers[i].covered.weight);
        results_grade(&answers[i], answers[i].covered.weight, job->options);
    }
}
