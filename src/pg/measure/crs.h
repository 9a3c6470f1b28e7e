/*
 * What the coordinates of an SRID mean: degrees, or a map whose scale may be untrue. Asking never
 * raises an error. It costs a query, and a scale costs some transforms.
 */
#ifndef MINPU_CRS_H
#define MINPU_CRS_H

#include "pg/call.h"
#include "pg/postgis.h"

enum {
    WGS84 = 4326,
};

/* Beyond this error of scale, distances on a map are not those on the ground. */
#define TRUE_SCALE 0.03

typedef enum CrsKind {
    CRS_UNKNOWN, /* no SRID, or none that spatial_ref_sys shows to this role */
    CRS_DEGREES,
    CRS_PROJECTED,
} CrsKind;

typedef struct Crs {
    int srid;
    CrsKind kind;
    double unit; /* in metres if projected, or else in degrees: 0.9 for grads */
    bool is_web_mercator;
    bool is_hidden; /* this role may not read spatial_ref_sys */
    /* Of a transverse Mercator map in metres, or else 0: the easting of its meridian, and its zone.
     */
    double false_easting;
    int utm_zone;
} Crs;

Crs crs_describe(Call *call, int srid);
/* Whether its coordinates can be cast to geography as they are. */
bool crs_suits_geography(Call *call, const Crs *crs);

/*
 * A length on the map over the same on the ground, at the outermost of these places and in the
 * direction where that is least true. 1 if it cannot be measured.
 */
double crs_worst_scale(Call *call, const Crs *crs, const Position *places, int count);

/* Longitudes may also run from 0 to 360, and a little past either end. */
bool crs_could_be_degrees(const Box *box, double unit);

/* "(x y) to (x y)", for a message. */
const char *extent_text(const Box *extent);

#endif
