/*
 * The solver's front door: from an instance and a question to answers in the user's terms. Every
 * answer meets its conditions and every bound is proven, wherever a limit stopped the search. The
 * search does no more than the work that it is allowed.
 */
#ifndef MINPU_SOLVE_H
#define MINPU_SOLVE_H

#include "model/answer.h"
#include "method/method.h"

typedef struct Options {
    const Method *method;
    double epsilon;
    int64_t max_work;
    Effort effort;
} Options;

typedef enum Verdict {
    VERDICT_ANSWERED,
    VERDICT_CANNOT_FIT,   /* proven: the spacing allows fewer sites */
    VERDICT_NO_FIT_FOUND, /* before a limit was met */
    VERDICT_OVER_BUDGET,  /* the fixed sites alone are */
} Verdict;

typedef struct Solution {
    Verdict verdict;
    int n_answers;
    Answer *answers;
    Recounter recounter;
    /* For the other verdicts; the counts include fixed sites. */
    int n_fitted, most_that_fit;
    double fixed_weight;
} Solution;

/*
 * An answer for each count from `first` to `last`. Counts include the fixed sites, so they lie
 * between the number of those and the number of sites.
 */
Solution solve_cheapest(Arena *arena, const Instance *instance, int first, int last,
                        const Options *options);

Solution solve_densest(Arena *arena, const Instance *instance, double max_covered,
                       const Options *options);

#endif
