/*
 * Takes the fixed sites out of an instance, with the atoms that they cover and the sites that they
 * block, and scales the rest to a problem with integer weights. Weights round down, so a bound on
 * the problem holds for the instance. Each step is one pass over the atoms.
 */
#ifndef MINPU_PRESOLVE_H
#define MINPU_PRESOLVE_H

#include "model/scoreboard.h"

typedef struct Presolved {
    const Instance *instance;
    IntVector fixed;
    IntVector free; /* the sites that are neither fixed nor too close to a fixed one */
    double *weight; /* of each atom; 0 under a fixed site */
    double *own;    /* of each site, by those weights */
    double base;    /* the weight under the fixed sites */
    double total;   /* the rest */
    bool has_fractions;
} Presolved;

Presolved presolve(Arena *arena, const Instance *instance);

/* A weight that some selection of this many free sites does not exceed, if there is one. */
double presolve_ceiling(Host *host, const Presolved *presolved, int count);

typedef struct Scaled {
    const Problem *problem;
    Scale scale;
    int n_rounded; /* atoms that lost a fraction of one unit */
} Scaled;

/*
 * The problem of the selections that cover at most `ceiling`, which is scaled by a power of two
 * to fill WEIGHT_BITS. Weights round down, so a bound on the problem holds for the instance.
 */
Scaled presolve_scale(Arena *arena, const Presolved *presolved, double ceiling);

#endif
