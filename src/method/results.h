/*
 * Turns what a search recorded into answers in the user's terms. Every total is counted afresh from
 * the instance, and a bound is moved to the safe side of any rounding. It costs a pass over the
 * atoms.
 */
#ifndef MINPU_RESULTS_H
#define MINPU_RESULTS_H

#include "method/feasibility.h"
#include "model/answer.h"

typedef struct Solution {
    Verdict verdict;
    int n_answers;
    Answer *answers;
    Recounter recounter;
    Shortfall shortfall; /* if there are no answers */
} Solution;

/* The record's sites and the fixed ones. It is not yet counted or graded. */
Answer results_answer(const Job *job, const Record *record);
/* Whether a record's weight has lost digits that a lower ceiling would keep. */
bool results_are_coarse(const Job *job, const Record *record);
/* The same, counted. */
Answer results_counted(const Job *job, const Record *record);

/* In the user's weights, or the instance's values. A proven least weight gets an infinite bound,
 * which the caller lowers to the recount. */
double results_bound(const Job *job, const Record *record);

/* The answer for the least weight, without needless sites, and its bound. */
Answer results_cheapest(const Job *job, Record *record);

/* Sets the gap and the status, given the weight or value that the bound is about. */
void results_grade(Answer *answer, double reached, const Options *options);
/* Recounts and grades answers for the least weight, and makes weights and bounds rise with the
 * target. */
void results_finish_curve(const Job *job, Solution *solution);

#endif
