/*
 * Takes out of an instance the sites that every answer holds, with the atoms that they cover and
 * the sites that they block, and scales the rest to a problem with integer weights. Weights round
 * down, so a bound on the problem holds for the instance. Each step is about one pass over the
 * atoms.
 */
#ifndef MINPU_PRESOLVE_H
#define MINPU_PRESOLVE_H

#include "model/scoreboard.h"

typedef struct Presolved {
    const Instance *instance;
    IntVector fixed; /* with those that a zone's floor cannot do without, if asked */
    bool *is_fixed;
    IntVector free; /* the other sites that could be chosen to some purpose */
    Worth *worth;
    Value value_unit, base_value;
    int *zone_origin; /* each of the worth's zones, in the instance */
    int broken_zone;  /* of the instance, whose limits cannot hold; or NO_ZONE */
    double *weight;   /* of each atom; 0 under a fixed site */
    double *own;      /* of each site, by those weights */
    double base;      /* the weight under the fixed sites */
    double total;     /* the rest */
    bool has_fractions;
} Presolved;

Presolved presolve(Arena *arena, const Instance *instance, bool fix_for_floors);

/* The value that the free sites must add to reach this one of the instance. */
Value presolve_target(const Presolved *presolved, Value target);

/* A weight that some selection of this target does not exceed, if there is one. */
double presolve_ceiling(Host *host, const Presolved *presolved, Value target);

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
