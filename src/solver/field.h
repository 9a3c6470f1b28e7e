/* What is left of an instance once its fixed sites stand, and its conversion to a Problem. */
#ifndef MINPU_FIELD_H
#define MINPU_FIELD_H

#include "solver/ledger.h"

typedef struct Field {
    const Instance *instance;
    IntVector fixed;
    IntVector free; /* the squares that are neither fixed nor too close to a fixed one */
    double *weight; /* of each atom; 0 under a fixed site */
    double *own;    /* of each square, by those weights */
    double base;    /* the weight under the fixed sites */
    double total;   /* the rest */
    bool has_fractions;
} Field;

Field field_create(Arena *arena, const Instance *instance);

/* A weight that some selection of this many free squares does not exceed, if there is one. */
double field_ceiling(Host *host, const Field *field, int count);

typedef struct Scaled {
    const Problem *problem;
    Terms terms;
    int n_rounded; /* atoms that lost a fraction of one unit */
} Scaled;

/*
 * The problem of the selections that cover at most `ceiling`, which is scaled by a power of two
 * to fill WEIGHT_BITS. Weights round down, so a bound on the problem holds for the instance.
 */
Scaled field_scale(Arena *arena, const Field *field, double ceiling, double epsilon);

#endif
