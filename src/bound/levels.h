/*
 * A site's level is the least price at which it is in a selection with the least weight less
 * credit; zones and spacing are left aside. The pouring, with one price and no site resting,
 * estimates all levels at once. Cuts then halve the sites at their middle estimate, which proves a
 * bracket for each, until that is narrow. It costs a flow for each halving.
 */
#ifndef MINPU_LEVELS_H
#define MINPU_LEVELS_H

#include "model/prices.h"

typedef struct Level {
    double low, high; /* proven */
    double estimate;
} Level;

#define LEVEL_PRECISION 0.01

static inline bool level_is_precise(const Level *level)
{
    return level->high <= level->low * (1 + LEVEL_PRECISION);
}

/* Pours once, and again while there is work left. The problem may have no spacing. */
void levels_estimate(const Problem *problem, int64_t work, Level *levels);
/* The levels stay valid wherever this is abandoned. */
void levels_prove(const Problem *problem, Level *levels);

#endif
