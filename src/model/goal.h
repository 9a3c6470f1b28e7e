/*
 * The question that a search answers. Every question is about selections that reach a target within
 * a limit on their weight; they differ in which of the two the search pushes.
 */
#ifndef MINPU_GOAL_H
#define MINPU_GOAL_H

#include "model/problem.h"

typedef enum Objective {
    LEAST_WEIGHT,
    MOST_SITES,
    ANY_SELECTION, /* does the target fit the limit? */
} Objective;

typedef struct Goal {
    Objective objective;
    int target;
    Weight max_weight;
    double epsilon; /* an answer within this part of its bound is good enough */
} Goal;

#endif
