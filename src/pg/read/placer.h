/*
 * Takes each row of people that has a place, be it points, polygons or a raster, to the sites that
 * reach it. Rows far from every site cost a test of their box, and are never transformed or mended.
 */
#ifndef MINPU_PLACER_H
#define MINPU_PLACER_H

#include "cover/density.h"
#include "pg/read/raster.h"
#include "pg/read/sites.h"
#include "cover/footprints.h"

typedef struct Placer Placer;

/* What the sites reach. `shapes` are the sites' geometries in id order. */
Footprints *placer_footprints(Arena *arena, Sites *sites, const Layout *layout,
                              const Bytes *shapes);
Placer *placer_create(Arena *arena, Sites *sites, const Layout *layout, const Bytes *shapes,
                      Layer *people, Impact *impact, Profile *profile);

/* Adds the layer's last value. */
void placer_add(Placer *placer, double weight);
/* Adds the cells of a raster, whose envelope is the layer's last value. */
void placer_add_raster(Placer *placer, RasterReader *reader, Datum raster);
/* Call after the last row. Returns where people live, if the request wants a map. */
const Density *placer_finish(Placer *placer);

#endif
