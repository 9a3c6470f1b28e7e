/*
 * Turns what a search recorded into answers in the user's terms. Every total is counted afresh from
 * the instance, and a bound is moved to the safe side of any rounding. It costs a pass over the
 * atoms.
 */
#ifndef MINPU_RESULTS_H
#define MINPU_RESULTS_H

#include "method/feasibility.h"
#include "model/verifier.h"
#include "bound/flow.h"

typedef struct Solution {
    Verdict verdict;
    int n_answers;
    Answer *answers;
    Recounter recounter;
    Shortfall shortfall; /* if there are no answers */
} Solution;

/* The record's sites and the fixed ones. It is not yet counted or graded. */
Answer results_answer(const Job *job, const Record *record);
/* Whether a record's weight has lost digits that a lower scope would keep. */
bool results_are_coarse(const Job *job, const Record *record);
/* The same, counted. */
Answer results_counted(const Job *job, const Record *record);

/* Gives the answer the record's bound, in the user's weights or the instance's values. */
void results_bound(const Job *job, const Record *record, Answer *answer);
/* The same for selections whose weight, less their credit at the price, is no less than the floor.
 * Negative if none is within a limit on weight. */
double results_bound_above(const Job *job, const Goal *goal, Wide floor, Price price);
/* The record's answer with its bound, and without needless sites. */
Answer results_bounded(const Job *job, Record *record);

/*
 * Sets the gap and the status of a counted answer. A bound within a sum's last digits of the
 * answer, or within its `rounding` below, becomes equal to it. One that is further beyond is left
 * for the verifier.
 */
void results_grade(Answer *answer, const Question *question, const Options *options);
/* Counts, grades and verifies the answers, and makes weights and bounds rise with the target. */
void results_finish(const Job *job, Solution *solution, const Leniency *leniencies);

/* A maximum flow over all of a whole job's sites, at prices that suit an answer. */
typedef struct PricedFlow {
    Flow *flow;
    Prices prices;
    Wide floor; /* of any selection's weight less its credit at the goal's price */
} PricedFlow;

PricedFlow results_flow(Arena *arena, const Job *job, Goal goal, const Answer *answer);

#endif
