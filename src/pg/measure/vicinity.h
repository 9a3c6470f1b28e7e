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
    Box box;         /* infinite if it could not be found */
    bool in_degrees; /* a turn east or west is then the same place */
} Vicinity;

/* Of the layout's sites from `first` to before `end`. */
Vicinity vicinity_of(const Sites *sites, const Layout *layout, int first, int end,
                     const Crs *people);
bool vicinity_meets(const Vicinity *vicinity, const Box *box);

/* Gives the people's query a condition that keeps the vicinity of all sites, where that is safe. */
void vicinity_narrow(const Sites *sites, const Layout *layout, const Layer *people);

#endif
