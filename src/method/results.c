#include "method/results.h"

#include "base/sort.h"
#include "improve/greedy.h"
#include "search/pricing.h"

/* A rounded answer this far below the scope has lost digits that a lower scope would keep. */
static const Weight COARSE = INT64_C(1) << (WEIGHT_BITS - 9);

/* Of a weight: what converting it, and summing it in another order, can change. */
static const double LAST_DIGITS = 0x1p-46;

bool results_are_coarse(const Job *job, const Record *record)
{
    return job->scaled.n_rounded > 0 && record->upper + job->scaled.n_rounded < COARSE;
}

Answer results_answer(const Job *job, const Record *record)
{
    ASSERT(record->count >= 0);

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

void results_bound(const Job *job, const Record *record, Answer *answer)
{
    const Scaled *scaled = &job->scaled;
    double bound = scale_weight(&scaled->scale, record->lower);
    bool is_proven = seeks_least_weight(record) && !job->options->method->is_bicriteria &&
                     record->lower == record->upper && !results_are_coarse(job, record);

    answer->rounding =
        is_proven ? ldexp(scaled->n_rounded, -scaled->scale.shift) + bound * LAST_DIGITS : 0;
    /* The conversion and the recount both round. */
    answer->bound = !seeks_least_weight(record) ? (double)scale_value(&scaled->scale, record->most)
                    : scaled->n_rounded > 0 || bound != floor(bound) ? bound * (1 - LAST_DIGITS / 4)
                                                                     : bound;
}

double results_bound_above(const Job *job, const Goal *goal, Wide floor, Price price)
{
    const Scale *scale = &job->scaled.scale;
    Weight least = (GREATER(saturated(floor + credit(price, goal->target)), 0) + scale->unit - 1) /
                   scale->unit * scale->unit;
    WholeValue most = price_affords(price, goal->max_weight - floor);

    if (goal->objective == LEAST_WEIGHT)
        return scale_weight(scale, least) *
               (job->presolved.has_fractions || job->scaled.n_rounded > 0 ? 1 - LAST_DIGITS / 4
                                                                          : 1);
    return most < 0                                    ? -1
           : most < INFINITE_VALUE / scale->value_unit ? (double)scale_value(scale, most)
                                                       : INFINITY;
}

Answer results_bounded(const Job *job, Record *record)
{
    if (seeks_least_weight(record) && !job->options->method->is_bicriteria)
        greedy_trim(job->scaled.problem, record);

    Answer answer = results_answer(job, record);

    results_bound(job, record, &answer);
    return answer;
}

void results_grade(Answer *answer, const Question *question, const Options *options)
{
    ASSERT(answer->rounding >= 0);

    double reached = answer_reached(question, answer);

    if (question->has_target && !options->method->is_bicriteria &&
        answer->bound <= reached * (1 + LAST_DIGITS) && answer->bound + answer->rounding >= reached)
        answer->bound = reached;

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
    WholeValue room = answer->p - job->presolved.fixed.count;

    answer->sites = NEW(job->arena, int, answer->p);
    answer->n_sites = 0;
    for (int i = 0; i < larger->n_sites; i++)
        if (job->presolved.instance->fixed[larger->sites[i]] || room-- > 0)
            answer->sites[answer->n_sites++] = larger->sites[i];
    answer->value = answer->n_sites;
}

void results_finish(const Job *job, Solution *solution, const Leniency *leniencies)
{
    const Question *question = job->question;
    Answer *answers = solution->answers;
    int count = solution->n_answers;

    solution->recounter = recounter_create(job->arena, question->instance, answers, count);
    for (int i = count - 1; i >= 0; i--) {
        answers[i].p = question->has_target ? question->target - (count - 1 - i) : answers[i].value;
        answers[i].covered = recount_answer(&solution->recounter, &answers[i], NULL, NULL);
        if (i + 1 < count && answers[i].covered.weight > answers[i + 1].covered.weight) {
            borrow_sites(job, &answers[i], &answers[i + 1]);
            answers[i].covered = recount_answer(&solution->recounter, &answers[i], NULL, NULL);
        }
        /* Rounded fractions can add up to a last digit over the limit. */
        if (!question->has_target &&
            answers[i].covered.weight < question->max_weight * (1 + 0x1p-40))
            answers[i].covered.weight = fmin(answers[i].covered.weight, question->max_weight);
    }

    Arena *scratch = arena_open(job->host);
    Verifier *verifier = verifier_create(scratch, question->instance, answers, count);

    for (int i = 0; i < count; i++) {
        if (i > 0)
            answers[i].bound = fmax(answers[i].bound, answers[i - 1].bound);
        results_grade(&answers[i], question, job->options);

        Breaches breaches = verifier_check(verifier, question, &answers[i], leniencies[i]);

        verifier_demand(job->host, &breaches);
    }
    arena_close(scratch);
}

PricedFlow results_flow(Arena *arena, const Job *job, Goal goal, const Answer *answer)
{
    const Scaled *scaled = &job->scaled;
    Scoreboard *board = scoreboard_create(arena, scaled->problem, scaled->scale, goal, goal.target);
    PricedFlow priced;

    greedy_resume(scaled->problem, board, board->records, answer->sites, answer->n_sites);

    const Problem *problem =
        pricing_of_all(arena, scaled->problem, board, job->options->max_work / 8, &priced.prices);

    priced.flow = flow_maximum(arena, problem, priced.prices);
    priced.floor = priced.flow->floor + prices_premium(&priced.prices, &problem->valuation->zones);
    return priced;
}
