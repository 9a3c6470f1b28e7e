/* What a call asks of its inputs, as plain values that have been checked. It costs nothing to copy.
 */
#ifndef MINPU_REQUEST_H
#define MINPU_REQUEST_H

#include "cover/impact.h"

#define MAX_RADIUS 1e50

/* Where an input's rows come from. */
typedef struct Origin {
    const char *argument;
    const char *text; /* a name or a query; or else: */
    unsigned table;
} Origin;

/* The ways in which a study can name sites. */
typedef enum Marking {
    MARKING_REQUIRE,
    MARKING_REFUSE,
    MARKING_PROPOSAL,
    N_MARKINGS,
} Marking;

typedef struct Marked {
    const char *key;
    const char *column; /* of flags; or else: */
    int n_ids;
    const char **ids;
} Marked;

typedef struct Request {
    Origin people, sites;
    /* As minpu_plan reads: in metres, from any shapes, and with text as numbers. */
    bool is_plan;
    /* Where a column gives them, they are above 0 until it is read, and then the usual site's. */
    double radius, min_distance;
    const char *radius_column, *distance_column;
    Fade fade;
    bool has_fade;
    const char *weight, *value, *cost, *zone, *fixed, *id, *label; /* names of columns, or NULL */
    const struct varlena *zone_min, *zone_max;                     /* jsonb, or NULL */

    const double *target; /* for percentages; or NULL */
    Marked marked[N_MARKINGS];

    bool samples, wants_map;
    bool tallies_proposal, reads_proposal_alone;
    /* The number of sites asked for, and its argument, checked before the people are read. */
    const char *count_argument;
    int64_t count;
} Request;

#endif
