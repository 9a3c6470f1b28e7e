/*
 * A planner's question, and the solving of many like it under one limit. None may starve the
 * others, so each gets an allowance of work, which grows fourfold with each pass over those still
 * open. A later pass starts anew, which wastes a third at most.
 */
#ifndef MINPU_QUESTION_H
#define MINPU_QUESTION_H

#include "method/solve.h"

typedef struct Question {
    const Instance *instance;
    bool has_target;
    Value target;
    double max_weight; /* if it has none */
} Question;

Solution question_solve(Arena *arena, const Question *question, const Options *options);

/* Works on one of many, and returns whether more work could improve it. */
typedef bool (*Task)(void *context, int number, const Options *options);

/* Runs the tasks in order. With `all_once`, the first pass is completed whatever the limit. */
void question_share_work(Host *host, const Options *options, int count, bool all_once, Task task,
                         void *context);

/* The weight or the value that the answer's bound is about. */
static inline double question_reached(const Question *question, const Answer *answer)
{
    return question->has_target ? answer->covered.weight : (double)answer->value;
}

/* Whether the first of two such figures is the better answer. */
static inline bool question_prefers(const Question *question, double reached, double other)
{
    return question->has_target ? reached < other : reached > other;
}

#endif
