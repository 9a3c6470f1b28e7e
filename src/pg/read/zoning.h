/*
 * Numbers the zones that the sites name, and reads the limits on them. The numbering follows the
 * names alone, not the order of the rows. It costs a sort of the sites.
 */
#ifndef MINPU_ZONING_H
#define MINPU_ZONING_H

#include "pg/read/values.h"

typedef struct Zoning {
    const char **names;        /* in byte order */
    double *minimum, *maximum; /* as given */
    Zones zones;
} Zoning;

/* Fails unless a limit, which may be NULL, has the form of one. Needs no rows. */
void zoning_check_limit(const struct varlena *limit, const char *argument, const Request *request);

Zoning zoning_create(const Sites *sites, const Layout *layout, const Values *values);

/* The zones' limits, with the minimums at this step of a trade-off. */
const Range *zoning_ranges(Arena *arena, const Zoning *zoning, const Values *values, int step,
                           int n_steps);

#endif
