/*
 * Calls to PostGIS. Its types and functions are found through the extension's own catalog entry,
 * never through search_path. Results are made in the current memory context.
 */
#ifndef MINPU_POSTGIS_H
#define MINPU_POSTGIS_H

#include "postgres.h"

#include "fmgr.h"

#include "cover/shape.h"

typedef struct Postgis Postgis;

/* How a column's values are to be understood. */
typedef struct Space {
    bool geodetic;
    int srid;
} Space;

Postgis *postgis_locate(void);

bool postgis_is_geometry(const Postgis *postgis, Oid type);
bool postgis_is_geography(const Postgis *postgis, Oid type);

bool postgis_intersects(Postgis *postgis, Space space, Datum shape, Vertex point);
Datum postgis_centroid(Postgis *postgis, Space space, Datum shape);
double postgis_distance(Postgis *postgis, Space space, Vertex from, Vertex to);
Datum postgis_as_geometry(Postgis *postgis, Space space, Datum shape);
Datum postgis_square(Postgis *postgis, int srid, Vertex centre, double side);
/* Whether the SRID's coordinates are longitude and latitude. */
bool postgis_in_degrees(const Postgis *postgis, int srid);

/* The bytes of a value that is not toasted. */
Bytes postgis_bytes(const struct varlena *value);

#endif
