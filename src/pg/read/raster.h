/*
 * Reads the cells of PostGIS rasters through PostGIS's own functions, so that every pixel type and
 * storage works. A raster is cut into tiles first, and only one tile's values are held at a time.
 */
#ifndef MINPU_RASTER_H
#define MINPU_RASTER_H

#include "pg/read/layer.h"

typedef struct RasterReader RasterReader;

/* Is shown each cell of band 1 that holds more than 0, as a closed ring. */
typedef void (*CellVisitor)(void *context, const Ring *cell, const Box *box, double weight);

RasterReader *raster_reader_create(Arena *arena, const Layer *layer);
/* A geometry around the raster, with its SRID, in the current memory context; 0 if it is empty. */
Datum raster_envelope(RasterReader *reader, Datum raster);
void raster_visit(RasterReader *reader, Datum raster, CellVisitor visit, void *context);

#endif
