/*
 * Takes out of an instance the sites that every answer holds, with the atoms that they cover and
 * the sites that they block, and scales the rest to a problem with integer weights. Weights round
 * down, so a bound on the problem holds for the instance. Each step is about one pass over the
 * atoms.
 */
#ifndef MINPU_PRESOLVE_H
#define MINPU_PRESOLVE_H

#include "model/scoreboard.h"
#include "model/question.h"

typedef struct Presolved {
    const Instance *instance;
    Zones zones;     /* the question's */
    IntVector fixed; /* with the required ones, and if asked, those that a zone's minimum cannot do
                        without */
    bool *is_fixed;
    IntVector free; /* the other sites that could be chosen to some purpose */
    Valuation *valuation;
    WholeValue value_unit, base_value;
    int *zone_origin;        /* each of the valuation's zones, in the instance */
    int too_close[2];        /* a required site and another that must be chosen; or -1 */
    WholeValue *fixed_value; /* in each of the question's zones */
    int broken_zone;         /* of the instance, whose limits cannot hold; or NO_ZONE */
    double *weight;          /* of each atom; 0 under a fixed site */
    double *own;             /* of each site, by those weights */
    double base;             /* the weight under the fixed sites */
    double total;            /* the rest */
    bool has_fractions, breaks_cap;
} Presolved;

Presolved presolve(Arena *arena, const Question *question, bool fix_for_minimums);

/* Whether some selection may meet the conditions, as far as is plain. */
static inline bool presolve_is_open(const Presolved *presolved)
{
    return presolved->broken_zone == NO_ZONE && presolved->too_close[0] < 0 &&
           !presolved->breaks_cap;
}

/* The value that the free sites must add to reach this one of the instance. */
WholeValue presolve_target(const Presolved *presolved, WholeValue target);

/* A weight that some selection of this target does not exceed, if there is one. */
double presolve_scope(Host *host, const Presolved *presolved, WholeValue target);

typedef struct Scaled {
    const Problem *problem;
    Scale scale;
    int n_rounded; /* atoms that lost a fraction of one unit */
} Scaled;

/*
 * The problem of the selections that cover at most `scope`, which is scaled by a power of two
 * to fill WEIGHT_BITS. Weights round down, so a bound on the problem holds for the instance.
 */
Scaled presolve_scale(Arena *arena, const Presolved *presolved, double scope);

#endif
