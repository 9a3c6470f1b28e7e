/*
 * Turns a person, and the ring in which each site has them, into atoms. The atoms under any
 * selection then weigh exactly its impact, so the solver need know nothing of fading or of costs.
 * A person makes at most one atom for each ring, or for each site where impacts add up.
 */
#ifndef MINPU_IMPACT_H
#define MINPU_IMPACT_H

#include "base/sum.h"
#include "cover/atoms.h"

typedef struct Fade {
    int n_rings;
    const double *shares; /* of a person's weight in each ring; never rising */
    bool adds_up;         /* a person counts for each chosen site, not just the nearest */
} Fade;

#define NO_FADE ((Fade){1, WHOLE_WEIGHT, false})
extern const double WHOLE_WEIGHT[1];

/* Whom one plan affects, unfaded. */
typedef struct Tally {
    const bool *is_chosen; /* each site */
    Sum *in_ring;          /* by the innermost ring in which a chosen site has them */
    Sum reachable;         /* by any site */
} Tally;

typedef struct Impact Impact;

/* Either the table or the tally may be NULL. */
Impact *impact_create(Arena *arena, AtomTable *atoms, Tally *tally, Fade fade, int n_sites);
/* Whether a weight is ever not the same as those affected. */
bool fade_changes_weights(const Fade *fade);

/* The sites are ascending and distinct. With one ring, `rings` is not read. */
void impact_add(Impact *impact, const int *sites, const int *rings, int count, Contribution share);

#endif
