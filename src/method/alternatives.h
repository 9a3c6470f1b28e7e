/*
 * Plans that really differ. Each is the answer to the same question with a cap more: on the value
 * near the plan before it. They share one limit.
 */
#ifndef MINPU_ALTERNATIVES_H
#define MINPU_ALTERNATIVES_H

#include "method/solve.h"

typedef struct Variety {
    int count; /* of plans that are wanted, with the first */
    double differ;
    /* Marks the sites that are near any of these. */
    void (*mark_near)(void *context, const IntVector *sites, bool *is_near);
    void *context;
} Variety;

typedef struct Alternative {
    Answer answer;
    double differs; /* NaN for the first */
} Alternative;

typedef struct Alternatives {
    VECTOR(Alternative) found;
    Verdict verdict; /* on the next, if fewer were found than wanted */
} Alternatives;

Alternatives alternatives_find(Arena *arena, const Question *question, const Options *options,
                               const Answer *first, Variety variety);

#endif
