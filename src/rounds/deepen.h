/*
 * Runs exact rounds, each of which sees all selections up to some weight: it finds the optimum, or
 * raises the bound to that weight. The allowance above the first bound grows by half each time, so
 * the last round costs about as much as all before it.
 */
#ifndef MINPU_DEEPEN_H
#define MINPU_DEEPEN_H

#include "rounds/division.h"

/* Raises the floor of each region as far as the width allows. */
void deepen_floors(Division *division, int width, bool proves);

/* Returns when the goal is settled, or when a layer of a DAG outgrows the width. Not for zones. */
void deepen(Division *division, int width);

typedef enum Found {
    FOUND_BEST,     /* of the wanted selections */
    FOUND_NONE,     /* is wanted */
    FOUND_TOO_WIDE, /* to tell */
} Found;

/* For zones, whose selections may truly weigh more. Proves bounds if told that no site is decided.
 */
Found deepen_zones(Arena *arena, Division *division, int width, bool proves, IntVector *origins,
                   Wide *weight);

#endif
