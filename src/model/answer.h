/*
 * A selection in the user's terms. Its totals are counted afresh from the instance, with exact
 * sums, so that no rounding in the search shows in them. A recount takes time in proportion to the
 * atoms under the chosen sites.
 */
#ifndef MINPU_ANSWER_H
#define MINPU_ANSWER_H

#include "model/question.h"

typedef enum Status {
    STATUS_OPTIMAL,
    STATUS_WITHIN_EPSILON,
    STATUS_LIMIT_REACHED,
    STATUS_BICRITERIA,
} Status;

typedef struct Cover {
    int64_t points;
    double weight;
    double people; /* as an atom's */
} Cover;

typedef struct Answer {
    WholeValue p;     /* the target that was asked for */
    WholeValue value; /* of the sites */
    int n_sites;
    int *sites; /* with the fixed sites, in id order */
    Cover covered;
    double bound, gap;
    double rounding; /* how far the bound may lie below a plan that the search has proven; else 0 */
    Status status;
} Answer;

/* The weight or the value that the answer's bound is about. */
static inline double answer_reached(const Question *question, const Answer *answer)
{
    return question->has_target ? answer->covered.weight : (double)answer->value;
}

/* Counts what selections cover. */
typedef struct Recounter {
    Host *host;
    const Instance *instance;
    Lists atoms_of; /* only for the sites of the answers that it was made for */
    int *last_seen; /* the recount that last met each atom */
    int n_recounts;
} Recounter;

Recounter recounter_create(Arena *arena, const Instance *instance, const Answer *answers,
                           int count);

/* What the answer covers. `own` and `added`, if given, receive each site's part. */
Cover recount_answer(Recounter *recounter, const Answer *answer, Cover *own, Cover *added);
/* Writes the weight that each of the answer's sites alone covers among them. */
void recount_sole(const Recounter *recounter, const Answer *answer, double *sole);

#endif
