/*
 * The form in which every step sees the input: sites and atoms, linked both ways, with integer
 * weights. Steps never change a problem's sites or atoms; they make a smaller problem from it. That
 * takes time in proportion to the sites kept and their atoms.
 */
#ifndef MINPU_PROBLEM_H
#define MINPU_PROBLEM_H

#include "model/instance.h"

/*
 * No site of a problem weighs more than 2^WEIGHT_BITS, and no credit or budget counts for more than
 * MAX_PRICE, so a few of either add up safely. A sum over many sites, or a price times a count, is
 * Wide.
 */
typedef int64_t Weight;
typedef __int128 Wide __attribute__((aligned(8))); /* as palloc aligns */

#define WEIGHT_BITS 55
#define MAX_PRICE (INT64_C(1) << 59)
#define INFINITE_WEIGHT (INT64_C(1) << 61)

static inline int64_t common_divisor(int64_t a, int64_t b)
{
    while (b > 0) {
        int64_t rest = a % b;

        a = b;
        b = rest;
    }
    return a;
}

static inline Weight saturated(Wide value)
{
    return (Weight)GREATER(LESSER(value, (Wide)INFINITE_WEIGHT), (Wide)-INFINITE_WEIGHT);
}

/*
 * Prices on spacing. A pool is a set of sites that conflict pairwise. As at most one is chosen,
 * each can be charged the pool's whole amount. The amount is either a share of an atom under all
 * of them, or a multiplier that the bound pays back.
 */
typedef struct Pools {
    Lists members;
    Lists of_site;
    int *atom; /* or NO_ATOM for a multiplier */
    Weight *amount;
} Pools;

enum {
    NO_ATOM = -1,
};

/*
 * What the sites are worth and where they count, by their numbers in the instance. No value is 0.
 * Zone 0 has no limits, and holds every site that no limit concerns.
 */
typedef struct Valuation {
    const WholeValue *value; /* NULL if each is 1 */
    WholeValue usual;        /* the mean value */
    Zones zones;
    Caps caps;
} Valuation;

typedef struct Problem {
    Host *host;
    const Instance *instance;
    const Valuation *valuation;
    const Spacing *spacing;
    int n_sites, n_atoms;
    Lists atoms_of;   /* each site's, ascending */
    Lists sites_of;   /* each atom's, ascending */
    int *arc;         /* where each entry of atoms_of stands in sites_of */
    Weight *weight;   /* of each atom; positive */
    Weight *own;      /* of each site's atoms */
    int *origin;      /* each site's number in the instance */
    int *atom_origin; /* one atom of the instance that each atom holds */
    Pools *pools;     /* NULL until spacing is priced */
    int *atom_slot;   /* scratch for problem_restrict */
} Problem;

/* Derives the rest of a problem from its instance, worth, origins, sites_of and weight. */
Problem *problem_link(Arena *arena, Problem parts);

/*
 * The problem over the listed sites, numbered in list order, without the atoms marked in
 * `covered` (which may be NULL). Atoms that these sites cannot tell apart merge, and are
 * numbered by their first site. Takes time in proportion to the listed sites' atoms.
 */
Problem *problem_restrict(Arena *arena, const Problem *problem, const int *sites, int count,
                          const bool *covered);

/* The same, and for each new atom the old ones that it holds. */
Problem *problem_restrict_mapping(Arena *arena, const Problem *problem, const int *sites, int count,
                                  const bool *covered, Lists *merged);
/* The problem without the sites that alone weigh more than the limit; itself if there is none. */
const Problem *problem_within(Arena *arena, const Problem *problem, Weight limit);

/* The value of the listed sites, or if that is NULL, of the first `count`. */
WholeValue problem_sum(const Problem *problem, const int *sites, int count);
/* The sites of each zone. */
Lists problem_zones(Arena *arena, const Problem *problem);
/* The weight of all atoms. */
Wide problem_total(const Problem *problem);
/* Marks the sites' atoms in `covered`, and returns the weight of those newly marked. */
Wide problem_cover(const Problem *problem, const int *sites, int count, bool *covered);
/* The weight of the sites' union. */
Wide problem_union(const Problem *problem, const int *sites, int count);

/* Those of these sites of the instance that the problem has, by their numbers in it. */
IntVector problem_sites_from(Arena *arena, const Problem *problem, const int *origins, int count);

static inline WholeValue problem_value(const Problem *problem, int site)
{
    return problem->valuation->value ? problem->valuation->value[problem->origin[site]] : 1;
}

/* On any zone or cap. */
static inline bool problem_has_limits(const Problem *problem)
{
    return problem->valuation->zones.count > 1 || problem->valuation->caps.count > 0;
}

static inline int problem_zone(const Problem *problem, int site)
{
    return problem->valuation->zones.of_site
               ? problem->valuation->zones.of_site[problem->origin[site]]
               : 0;
}

static inline int problem_rank(const Problem *problem, int site)
{
    return problem->instance->rank[problem->origin[site]];
}

static inline Position problem_centre(const Problem *problem, int site)
{
    return problem->instance->centre[problem->origin[site]];
}

#endif
