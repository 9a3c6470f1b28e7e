/*
 * For each chosen site, the best selection without it. Every site first gets a real selection, by
 * mending the answer, and a true bound, from one flow at the goal's prices. That flow also rules
 * out most sites for all of these questions at once. Without zones or spacing, they then share
 * their exact rounds. What is left is solved for one site at a time, as far as the limit allows.
 */
#ifndef MINPU_EXPLAIN_H
#define MINPU_EXPLAIN_H

#include "method/solve.h"

typedef struct Regret {
    int site, place; /* in the instance, and in the answer */
    /* The weight or value of the best selection found, NaN if none was; and the bound on it. */
    double reached, bound;
    Status status;
    bool is_impossible;
    IntVector added, dropped;
} Regret;

typedef VECTOR(Regret) Regrets;

/* In the answer's order, without its fixed sites. */
Regrets explain_answer(Arena *arena, const Question *question, const Options *options,
                       const Answer *answer);

#endif
