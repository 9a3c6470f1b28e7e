/*
 * A whole question: the sites and people, the goal, and every condition. A plan, a curve, a regret,
 * a step of a trade-off and an alternative are all questions, and copying one costs nothing.
 */
#ifndef MINPU_QUESTION_H
#define MINPU_QUESTION_H

#include "model/instance.h"

typedef struct Question {
    const Instance *instance;
    bool has_target;
    WholeValue target;
    double max_weight; /* if it has none */
    /* For a curve: so many of the targets just below are asked too. Each site must then be worth 1,
     * with no zones, and no target below the fixed sites. */
    int n_smaller;
    Zones zones;
    Caps caps; /* they hold no fixed or required site */
    /* Unlike fixed sites, required ones keep their distance from all others. */
    IntVector required, refused;
    /* Sites to start from, which need meet no condition. If they meet all, the answer is no worse.
     */
    IntVector start;
} Question;

/* The question with one more site refused, which is the last. */
static inline Question question_refusing(Arena *arena, const Question *question, int site)
{
    Question without = *question;

    without.refused =
        (IntVector){ints_copy(arena, question->refused.items, question->refused.count),
                    question->refused.count, question->refused.count};
    PUSH(arena, without.refused, site);
    return without;
}

/* Marks the sites that every plan holds: the fixed and the required. */
static inline bool *question_given(Arena *arena, const Question *question)
{
    bool *is_given = NEW(arena, bool, question->instance->n_sites);

    for (int site = 0; site < question->instance->n_sites; site++)
        is_given[site] = question->instance->fixed[site];
    for (int i = 0; i < question->required.count; i++)
        is_given[question->required.items[i]] = true;
    return is_given;
}

/* Whether the first of two weights, or else values, is the better answer. */
static inline bool question_prefers(const Question *question, double reached, double other)
{
    return question->has_target ? reached < other : reached > other;
}

#endif
