/*
 * Reads both inputs of a call into the solver's instance. Every function does it this one way. The
 * sites are held in memory, and the people stream past them once.
 */
#ifndef MINPU_INPUT_H
#define MINPU_INPUT_H

#include "pg/read/people.h"
#include "model/instance.h"

typedef struct Input {
    Sites *sites;
    People points;
    Instance instance;
} Input;

typedef struct InputNeeds {
    double min_distance;
    bool samples;
    /* The number of sites asked for, and its argument, checked before the points are read. */
    const char *count_argument;
    int64 count;
} InputNeeds;

/* The inputs are the call's first two arguments. */
Input input_read(Call *call, FunctionCallInfo fcinfo, InputNeeds needs);

#endif
