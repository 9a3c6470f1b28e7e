/*
 * Makes distances metres, whatever the layers. The sites' own system is kept if it is a map that is
 * true to scale there; else they go to geography. The people follow the sites as they are read. It
 * costs a call to PostGIS for each site, and a transform for the people if their SRID differs.
 */
#ifndef MINPU_METRES_H
#define MINPU_METRES_H

#include "cover/patch.h"
#include "pg/measure/vicinity.h"

/* Sets the sites' space and unit, and moves their geometries there. */
void metres_prepare_sites(Sites *sites);

/* How to bring a layer to the sites' space, once its first value is read. */
Chart metres_chart(Arena *arena, const Sites *sites, const Layer *people, const Vicinity *vicinity);

/* Fails if a box that should be in degrees cannot be; `where` names it. */
_Noreturn void metres_reject_degrees(const Box *box, int srid, const char *where);

#endif
