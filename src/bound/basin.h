/*
 * One atom takes back its weight, and pours it into the pools whose sites pull hardest, until their
 * loads are level. A pool's load is its sites' share of the fractional selection; without one, how
 * near its best site is to having one. A step costs a few passes over the pools' sites.
 */
#ifndef MINPU_BASIN_H
#define MINPU_BASIN_H

#include "bound/shares.h"

typedef struct Basin {
    Arena *arena;
    Vessel *vessels;
    bool has_overlap; /* pools may share sites */
    /* Scratch, for each pool. */
    VECTOR(struct Fill) fills;
} Basin;

typedef struct Fill {
    double load, slope; /* the load falls by the slope for each unit poured */
    double change;
} Fill;

static inline Fill pool_fill(const Vessel *vessels, const int *members, int count)
{
    const Vessel *best = &vessels[members[0]];
    Fill fill = {0};

    if (count == 1)
        return (Fill){best->pull, best->give, 0};
    for (int i = 0; i < count; i++) {
        const Vessel *vessel = &vessels[members[i]];

        fill.load += GREATER(vessel->pull, 0);
        fill.slope += vessel->pull > 0 ? vessel->give : 0;
        best = vessel->pull > best->pull ? vessel : best;
    }
    return fill.slope > 0 ? fill : (Fill){best->pull, best->give, 0};
}

/* Only the members that are awake take part. Returns the level, and leaves the loads from before in
 * the fills. */
double basin_pour(Basin *basin, Pool *pools, int count, const int *members, double weight);

#endif
