/*
 * The geometry column of an input. Each value is checked: well formed, of the right kind, in one
 * SRID. That takes one pass over its vertices.
 */
#ifndef MINPU_LAYER_H
#define MINPU_LAYER_H

#include "pg/read/numbers.h"
#include "pg/measure/crs.h"

typedef enum Role {
    ROLE_POINTS,  /* the people of the 1.0 functions */
    ROLE_SQUARES, /* their sites */
    ROLE_PEOPLE,  /* points or polygons */
    ROLE_AREAS,   /* sites without a radius */
    ROLE_ANY_SITE,
} Role;

typedef struct Layer {
    Source *source;
    Column column;
    Role role;
    const struct Layer *match; /* a layer whose type and SRID it must share, or NULL */

    Space space;
    int64 first_row; /* the first that was accepted; 0 until then */
    Box extent;      /* of the rows so far */

    /* The last value read. `value` is the same as `given`, but with plain lines for curves. */
    Datum given, value;
    Shape shape;
} Layer;

Layer layer_open(Source *source, Column column, Role role);

static inline bool layer_exists(const Layer *layer)
{
    return column_exists(&layer->column);
}

/* Parses a geometry as the present row's. False if it is empty. */
bool layer_parse(Layer *layer, Datum geometry);
/* Either of these follows: the value is checked; or it is out of reach, and only adds to the
 * extent. */
void layer_accept(Layer *layer);
void layer_pass_over(Layer *layer);
/* Fails unless the last value has the SRID of the other layer's. */
void layer_demand_srid(const Layer *layer, const Layer *other);

/* Parses a value that is not toasted. Returns it, or the same shape without curve types. */
Datum geometry_parse(Call *call, Datum value, bool strokes_arcs, Shape *shape);
/* Fails if the shape could not be read; `where` names it. */
void geometry_check_sound(const Shape *shape, const char *where);

/* SQL for a hint: the column as a geography, and with a margin of 500 m around it. */
const char *layer_as_geography(const Layer *layer);
const char *layer_buffered(const Layer *layer, const char *expression);

#endif
