/*
 * The answers to a question at even steps up to its goal, with the zones' minimums shrunk in
 * proportion. Where one step's selection also serves another, each gets the better selection and
 * the tighter bound, so neither ever decreases. The last step is solved first, as a plan is, and
 * the others share a second limit. A small count, or atoms that nest, cost about one solve in all.
 */
#ifndef MINPU_TRADEOFF_H
#define MINPU_TRADEOFF_H

#include "method/solve.h"

typedef struct Step {
    Verdict verdict;
    Answer answer;       /* if it has one */
    Shortfall shortfall; /* if not */
} Step;

/* The question at each step, from 1; the last is the whole question. */
typedef struct Staircase {
    int n_steps;
    Question (*question_at)(const void *context, Arena *arena, int step, int n_steps);
    const void *context;
} Staircase;

/* `known` is the answer to the whole question, or NULL. */
Step *tradeoff_steps(Arena *arena, const Question *question, const Options *options,
                     Staircase staircase, const Answer *known);

#endif
