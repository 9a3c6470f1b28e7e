/*
 * Where, in the people's own coordinates, the sites can reach anyone. It errs on the large side, so
 * no one within reach is left out. Finding it costs a pass over the sites and a few transforms; it
 * lets an index skip the rest of a large table.
 */
#ifndef MINPU_VICINITY_H
#define MINPU_VICINITY_H

#include "cover/layout.h"
#include "pg/read/sites.h"

typedef struct Vicinity {
    Box box;     /* infinite if it could not be found */
    Box beyond;  /* the part across a tear in the map, such as the antimeridian; or empty */
    double turn; /* so far east or west is the same place; or 0 */
} Vicinity;

Vicinity vicinity_of(const Sites *sites, const Layout *layout, const Crs *people);
bool vicinity_meets(const Vicinity *vicinity, const Box *box);

/* For each of the listed sites, just the box of what it reaches; infinite where the map tears. */
Vicinity *vicinities_of(Arena *arena, const Sites *sites, const Layout *layout, const int *listed,
                        int count, const Crs *people);

#endif
