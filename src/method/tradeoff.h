/*
 * The answers to a question at even steps up to its goal, with the zones' floors shrunk in
 * proportion. Where one step's selection also serves another, each gets the better selection and
 * the tighter bound, so neither ever decreases. It costs a solve for each step, or for a small
 * count about one in all.
 */
#ifndef MINPU_TRADEOFF_H
#define MINPU_TRADEOFF_H

#include "method/question.h"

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
