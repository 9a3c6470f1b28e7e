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

/* `known` is the answer to the whole question, or NULL. */
Step *tradeoff_steps(Arena *arena, const Question *question, const Options *options, int n_steps,
                     const Answer *known);

#endif
