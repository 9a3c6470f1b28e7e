/*
 * The input as the solver is given it: candidate sites, and the people under them in groups called
 * atoms. An atom is all the people that one set of sites covers, and counts once however many of
 * those are chosen. An instance never changes, and its size is that of the pairs of an atom and a
 * site over it.
 */
#ifndef MINPU_INSTANCE_H
#define MINPU_INSTANCE_H

#include "base/box_index.h"

/* A place in the plane (z = 0) or on the unit sphere. Sweeps and blocks use x and y alone. */
typedef struct Position {
    double x, y, z;
} Position;

/* People that the same sites cover form an atom. */
typedef struct Atoms {
    Lists sites;    /* over each atom, ascending; never empty */
    double *weight; /* what covering it adds to the impact */
    double *people; /* what it adds to those affected; the same array unless weights fade or cost */
    int64_t *n_points;
    Position *sample; /* one of the atom's points; NULL unless every row was one planar point */
} Atoms;

/* A straight line below the first is a conflict, and one above the second is not. */
typedef struct Clearance {
    double surely_close, surely_apart;
} Clearance;

#define NO_CLEARANCE ((Clearance){0, -1})

/* Which sites are too close to be chosen together. */
typedef struct Spacing {
    const Position *centroid;
    Clearance least;      /* of all the sites */
    const Clearance *own; /* of each, of which the larger decides; NULL if they are all alike */
    bool (*too_close)(void *context, int a, int b); /* decides the rest */
    void *context;
} Spacing;

/* Values are whole, and all sites' together are below 2^53. */
typedef int64_t WholeValue;

#define INFINITE_VALUE (INT64_C(1) << 54)

typedef struct Range {
    WholeValue minimum, maximum;
} Range;

/* Limits on the total value of the chosen sites in each zone. */
typedef struct Zones {
    int count;
    const int *of_site; /* NO_ZONE for a site in none; NULL if there are no zones */
    const Range *range;
} Zones;

enum {
    NO_ZONE = -1,
};

enum {
    MAX_CAPS = 32,
};

/* Limits on the total value of sets of sites that may overlap. */
typedef struct Caps {
    int count;
    const uint32_t *of_site; /* a bit for each that holds it; NULL if there is none */
    const WholeValue *most;
} Caps;

/* Declares `cap` and runs it over the caps of a site of the instance. */
#define FOR_CAPS(cap, caps, site)                                                                  \
    for (int(cap) = 0; (cap) < (caps).count; (cap)++)                                              \
        if ((caps).of_site[site] >> (cap)&1)

typedef struct Instance {
    int n_sites;
    Atoms atoms;
    const Position *centre;
    const int *rank; /* each site's place in id order, which breaks ties */
    const bool *fixed;
    const WholeValue *value; /* NULL if each site is worth 1 */
    const Box *rectangle;    /* NULL unless every site is an upright rectangle */
    const Spacing *spacing;  /* NULL without min_distance */
} Instance;

static inline WholeValue instance_value(const Instance *instance, int site)
{
    return instance->value ? instance->value[site] : 1;
}

static inline int zone_of(const Zones *zones, int site)
{
    return zones->of_site ? zones->of_site[site] : NO_ZONE;
}

#endif
