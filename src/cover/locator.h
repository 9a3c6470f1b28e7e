/*
 * Takes rows of points to their atoms. People in table order miss the processor's cache at every
 * step, so they are gathered in batches whose loads overlap. With many sites, a batch is as
 * large as their number and is visited in their order.
 */
#ifndef MINPU_LOCATOR_H
#define MINPU_LOCATOR_H

#include "cover/density.h"
#include "cover/footprints.h"
#include "cover/impact.h"

typedef struct Locator Locator;

/* `density` may be NULL. */
Locator *locator_create(Arena *arena, const Footprints *footprints, Projection projection,
                        Impact *impact, Density *density);

/* A row of several points counts once, and is as near to each site as its nearest point. */
void locator_add(Locator *locator, const Shape *points, double weight);
/* Call after the last row. */
void locator_flush(Locator *locator);

#endif
