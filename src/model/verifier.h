/*
 * Checks a plan against its question, before it is returned. It sees only those two, and shares
 * nothing with the search. Making one costs a pass over the atoms; a check then costs the atoms and
 * the neighbours of the sites by which a plan differs from the last.
 */
#ifndef MINPU_VERIFIER_H
#define MINPU_VERIFIER_H

#include "model/answer.h"
#include "model/conflicts.h"

typedef enum Requirement {
    REQUIRES_TARGET,
    REQUIRES_MAX_WEIGHT,
    REQUIRES_ZONE_MINIMUM,
    REQUIRES_ZONE_MAXIMUM,
    REQUIRES_CAP,
    REQUIRES_SPACING,
    REQUIRES_FIXED,
    REQUIRES_REQUIRED,
    REQUIRES_REFUSED,
    REQUIRES_TOTALS, /* each site once, and the value and the weight as stated */
    REQUIRES_BOUND,  /* on its side of the plan, and with the status that it gives */
    N_REQUIREMENTS,
} Requirement;

/* How often a requirement fails; and the first site, pair of sites, or zone with its value. */
typedef struct Breach {
    int count;
    int first, second;
    WholeValue value;
} Breach;

typedef struct Breaches {
    Breach of[N_REQUIREMENTS];
} Breaches;

/* A bicriteria method may miss its target by a factor, and so beat its bound; but it promises a
 * weight. */
typedef struct Leniency {
    double value_factor, most_weight;
} Leniency;

#define STRICT ((Leniency){0})

typedef struct Verifier Verifier;

/* For plans of the sites in these answers. */
Verifier *verifier_create(Arena *arena, const Instance *instance, const Answer *answers, int count);
/* The answer's `p` is its target. */
Breaches verifier_check(Verifier *verifier, const Question *question, const Answer *answer,
                        Leniency leniency);
/*
 * The same for the plan that differs by these sites from the last one checked, which met a question
 * that differed only in the sites refused. The answer gives its bound and status, and the total
 * that those are about.
 */
Breaches verifier_check_change(Verifier *verifier, const Question *question, const IntVector *added,
                               const IntVector *dropped, const Answer *answer);
/* What the last plan checked would weigh after such a change. */
double verifier_weigh_change(Verifier *verifier, const IntVector *added, const IntVector *dropped);
/* Fails with an internal error if there is any. */
void verifier_demand(Host *host, const Breaches *breaches);

#endif
