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
    IntVector proposal; /* with the fixed and required sites, in id order */
} Input;

Source *input_open(Call *call, const Origin *origin);
/* The request must outlive the result, and learns the usual radius and distance. */
Input *input_read(Call *call, Request *request);
/* An empty one, for a plan of these sites. */
Tally *input_tally(const Input *input, const int *sites, int count);

#endif
