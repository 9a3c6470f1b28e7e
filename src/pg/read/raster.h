/*
 * Reads the cells of PostGIS rasters through PostGIS's own functions, so that every pixel type and
 * storage works. A raster is cut into tiles first, and only one tile's values are held at a time.
 */
#ifndef MINPU_RASTER_H
#define MINPU_RASTER_H

#include "pg/read/layer.h"
#include "pg/profile/profile.h"

typedef struct RasterReader RasterReader;

/* Is shown each cell of band 1 that holds more than 0, as a closed ring of corners. */
enum {
    N_CELL_CORNERS = 5,
};

typedef void (*CellVisitor)(void *context, Vertex *corners, const Box *box, double weight);

RasterReader *raster_reader_create(Arena *arena, const Layer *layer, Profile *profile);
/* A geometry around the raster, with its SRID, in the current memory context; 0 if it is empty. */
Datum raster_envelope(RasterReader *reader, Datum raster);
void raster_visit(RasterReader *reader, Datum raster, CellVisitor visit, void *context);

/* SQL for a hint: the raster without the cells that pass a test, such as "< 0"; or with the mark
 * declared as no data. */
const char *raster_without(const Layer *layer, const char *test, double mark, bool may_declare);

#endif
