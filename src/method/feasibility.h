/*
 * Whether any selection meets the conditions, whatever it covers; and if none does, which condition
 * is at fault and how much is possible. A verdict that none does is proven. It is a search without
 * atoms, first of each zone alone, and is needed only where greedy finds no selection.
 */
#ifndef MINPU_FEASIBILITY_H
#define MINPU_FEASIBILITY_H

#include "method/job.h"

typedef enum Verdict {
    VERDICT_ANSWERED,
    VERDICT_CANNOT_FIT,   /* proven */
    VERDICT_NO_FIT_FOUND, /* before a limit was met */
} Verdict;

typedef enum Condition {
    CONDITION_TARGET,
    CONDITION_ZONE_MINIMUM,
    CONDITION_ZONE_MAXIMUM,
    CONDITION_ALL_MINIMUMS,     /* each can be met, but not all together */
    CONDITION_REQUIRED_SPACING, /* a required site is too close to another that must be chosen */
    CONDITION_FIXED_WEIGHT,     /* the fixed sites alone pass the limit on weight */
    CONDITION_MINIMUMS_WEIGHT,
} Condition;

/* Values and weights include the fixed sites. */
typedef struct Shortfall {
    Condition condition;
    int zone, sites[2];
    WholeValue found, most; /* for a maximum, both are what is fixed */
    double weight, least;   /* found, and proven */
} Shortfall;

/* Gives the sites of such a selection that are not fixed, or else the shortfall. */
Verdict feasibility_search(Job *job, IntVector *sites, Shortfall *shortfall);

#endif
