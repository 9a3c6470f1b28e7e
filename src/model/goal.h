/*
 * The question that a search answers. Every question is about selections that reach a value within
 * a limit on their weight, and keep the zones' limits; they differ in which of the two is pushed.
 */
#ifndef MINPU_GOAL_H
#define MINPU_GOAL_H

#include "model/problem.h"

typedef enum Objective {
    LEAST_WEIGHT,  /* that reaches the target; max_weight or less is good enough */
    MOST_VALUE,    /* within max_weight */
    ANY_SELECTION, /* that reaches the target within max_weight */
} Objective;

typedef struct Goal {
    Objective objective;
    WholeValue target;
    Weight max_weight;
    double epsilon; /* an answer within this part of its bound is good enough */
} Goal;

/* What a selection must do to be worth finding. Once none can, the goal is settled. */
typedef struct Threshold {
    WholeValue least_value;
    Weight most_weight;
} Threshold;

#endif
