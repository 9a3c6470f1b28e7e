/*
 * Reads both inputs of a call into the solver's instance. Every function does it this one way. The
 * sites are held in memory, and the people stream past them once.
 */
#ifndef MINPU_INPUT_H
#define MINPU_INPUT_H

#include "pg/read/people.h"
#include "pg/read/zoning.h"
#include "model/instance.h"

typedef struct Input {
    Sites *sites;
    People people;
    Layout layout;
    const Bytes *shapes; /* the sites' geometries in id order; NULL without any */
    Values values;       /* these two for a plan only */
    Zoning zoning;
    Instance instance;
} Input;

/* The inputs are the call's first two arguments. The request must outlive the result. */
Input *input_read(Call *call, FunctionCallInfo fcinfo, const Request *request);

#endif
