/*
 * Calls to PostGIS. Its types and functions are found through the extension's own catalog entry,
 * never through search_path. Results are made in the current memory context. A call costs
 * microseconds, so the loops over rows avoid them.
 */
#ifndef MINPU_POSTGIS_H
#define MINPU_POSTGIS_H

#include "postgres.h"

#include "fmgr.h"

#include "cover/sphere.h"

typedef struct Postgis Postgis;

/* How a column's values are to be understood. */
typedef struct Space {
    bool geodetic;
    int srid;
} Space;

Postgis *postgis_locate(void);

Oid postgis_geometry_type(const Postgis *postgis);
bool postgis_is_raster(const Postgis *postgis, Oid type);
bool postgis_is_geography(const Postgis *postgis, Oid type);

/* ST_DWithin, or ST_Intersects for a distance of 0. */
bool postgis_within(Postgis *postgis, Space space, Datum shape, Vertex point, double distance);
bool postgis_shapes_within(Postgis *postgis, Space space, Datum shape, Datum other,
                           double distance);
/* `shape` is the parsed value. */
Datum postgis_centroid(Postgis *postgis, Space space, Datum value, const Shape *shape);
double postgis_distance(Postgis *postgis, Space space, Vertex from, Vertex to);
/* The one on which geography of this SRID is measured. */
Spheroid postgis_spheroid(Postgis *postgis, int srid);
Datum postgis_as_geometry(Postgis *postgis, Space space, Datum shape);
/* A geometry of plain points, lines and polygons in place of one with curves or facets. */
Datum postgis_straighten(Postgis *postgis, Datum geometry);
/* The value in another SRID or type. */
Datum postgis_convert(Postgis *postgis, Space from, Space to, Datum shape);
/* A valid geometry in place of this one, which is itself if it is valid. */
Datum postgis_mend(Postgis *postgis, Datum geometry);
Datum postgis_collect(Postgis *postgis, Datum *geometries, int count);
Datum postgis_square(Postgis *postgis, int srid, Vertex centre, double side);
/* The ring must be closed. */
Datum postgis_polygon(Postgis *postgis, Space space, const Vertex *ring, int count);
/* Transforms the vertices in place. */
void postgis_transform(Postgis *postgis, int from_srid, int to_srid, Vertex *vertices, int count);
/* The same, but false where PostGIS would raise an error. */
bool postgis_try_transform(Postgis *postgis, int from_srid, int to_srid, Vertex *vertices,
                           int count);
/* The same, but a vertex that has no place in the other system becomes NaN. */
void postgis_transform_where_possible(Postgis *postgis, int from_srid, int to_srid,
                                      Vertex *vertices, int count);
/* Whether geography takes this SRID; it refuses those with heights. */
bool postgis_has_geography(Postgis *postgis, int srid);

Oid postgis_schema(const Postgis *postgis);
/* That schema, as it is written in SQL. */
const char *postgis_schema_name(const Postgis *postgis);
/* Whether this role may name PostGIS's objects in a query. */
bool postgis_is_usable(const Postgis *postgis);

/* The bytes of a value that is not toasted. */
Bytes postgis_bytes(Datum value);

#endif
