/* What a call asks of its inputs, as plain values that have been checked. It costs nothing to copy.
 */
#ifndef MINPU_REQUEST_H
#define MINPU_REQUEST_H

#include "cover/impact.h"

typedef struct Request {
    /* As minpu_plan reads: in metres, from any shapes, and with text as numbers. */
    bool is_plan;
    double radius, min_distance;
    Fade fade;
    bool has_fade;
    const char *weight, *value, *cost, *zone, *fixed, *id; /* names of columns, or NULL */
    const struct varlena *zone_min, *zone_max;             /* jsonb, or NULL */

    bool samples, wants_map;
    /* The number of sites asked for, and its argument, checked before the people are read. */
    const char *count_argument;
    int64_t count;
} Request;

#endif
