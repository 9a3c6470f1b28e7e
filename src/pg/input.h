/* Reads both inputs of a call into the solver's instance. Every function does it this one way. */
#ifndef MINPU_INPUT_H
#define MINPU_INPUT_H

#include "pg/points.h"
#include "solver/instance.h"

typedef struct Input {
    Squares *squares;
    Points points;
    Instance instance;
} Input;

typedef struct InputNeeds {
    double min_distance;
    bool samples;
    /* The number of squares asked for, and its argument, checked before the points are read. */
    const char *count_argument;
    int64 count;
} InputNeeds;

/* The inputs are the call's first two arguments. */
Input input_read(Call *call, FunctionCallInfo fcinfo, InputNeeds needs);

#endif
