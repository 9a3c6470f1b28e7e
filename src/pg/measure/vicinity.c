#include "pg/measure/vicinity.h"

#include <float.h>

#include "lib/stringinfo.h"
#include "utils/lsyscache.h"

static const double LEAST_RADIUS = 6.3e6; /* of the Earth's curvature, in metres */
static const double SMALL_SCAN = 500;     /* in the planner's costs: some ten thousand rows */
static const Box EVERYWHERE = {-INFINITY, -INFINITY, INFINITY, INFINITY};

enum {
    /* Points along a side of a box that is transformed: for many sites, and for one. */
    FINE_GRID = 33,
    COARSE_GRID = 3,
};

static Box reach_box(const Sites *sites, const Layout *layout, int first, int end)
{
    double radius = sites->request->radius / sites->unit * (1 + 1e-9);
    Box all = box_empty();

    for (int site = first; site < end; site++) {
        Box box = layout->cap ? cap_degrees(&layout->cap[site], radius / LEAST_RADIUS)
                              : box_grown(layout->box[site], radius);

        box_extend(&all, &box);
        host_work(&sites->call->host, layout->cap ? 100 : 2);
    }
    return all;
}

static Box transformed(Postgis *postgis, Box box, int from_srid, int to_srid, int side)
{
    Vertex grid[FINE_GRID * FINE_GRID];
    Box moved = box_empty();

    for (int row = 0; row < side; row++)
        for (int column = 0; column < side; column++)
            grid[row * side + column] =
                (Vertex){box.min_x + (box.max_x - box.min_x) * column / (side - 1),
                         box.min_y + (box.max_y - box.min_y) * row / (side - 1)};
    if (!postgis_try_transform(postgis, from_srid, to_srid, grid, side * side))
        return EVERYWHERE;
    for (int i = 0; i < side * side; i++)
        box_include(&moved, grid[i].x, grid[i].y);

    /* Where the map tears or has a pole, samples step far, and what lies between may be as far off.
     */
    double step = 0;

    for (int i = 0; i < side * side; i++) {
        if (i % side > 0)
            step = fmax(step, hypot(grid[i].x - grid[i - 1].x, grid[i].y - grid[i - 1].y));
        if (i >= side)
            step = fmax(step, hypot(grid[i].x - grid[i - side].x, grid[i].y - grid[i - side].y));
    }
    return box_grown(moved, step);
}

Vicinity vicinity_of(const Sites *sites, const Layout *layout, int first, int end,
                     const Crs *people)
{
    Vicinity vicinity = {reach_box(sites, layout, first, end),
                         people->kind == CRS_DEGREES &&
                             (sites->request->is_plan || sites->space.geodetic)};

    if (people->srid != sites->space.srid && first < end)
        vicinity.box = transformed(sites->call->postgis, vicinity.box, sites->space.srid,
                                   people->srid, end - first > 1 ? FINE_GRID : COARSE_GRID);
    return vicinity;
}

bool vicinity_meets(const Vicinity *vicinity, const Box *box)
{
    const Box *own = &vicinity->box;

    if (!vicinity->in_degrees)
        return boxes_meet(own, box);
    for (int turn = -360; turn <= 360; turn += 360)
        if (boxes_meet(&(Box){own->min_x + turn, own->min_y, own->max_x + turn, own->max_y}, box))
            return true;
    /* The box of a shape that crosses the antimeridian is that of the other way round. */
    return box->max_x - box->min_x > 180 && own->min_y <= box->max_y && box->min_y <= own->max_y;
}

static void add_box(StringInfo condition, const char *gis, const char *column, Box box, int srid)
{
    appendStringInfo(condition,
                     "%s%s OPERATOR(%s.&&) %s.ST_MakeEnvelope(%.17g, %.17g, %.17g, %.17g, %d)",
                     condition->len > 0 ? " OR " : "", column, gis, gis, box.min_x, box.min_y,
                     box.max_x, box.max_y, srid);
}

static void add_geometry_boxes(StringInfo condition, const char *gis, const char *column,
                               Vicinity vicinity, int srid)
{
    const double near_antimeridian = 150;
    Box box = vicinity.box;

    if (vicinity.in_degrees && (box.min_x < -near_antimeridian || box.max_x > near_antimeridian))
        box = (Box){-360, box.min_y, 540, box.max_y};
    else if (vicinity.in_degrees && box.min_x < 0) /* for longitudes from 0 to 360 */
        add_box(condition, gis, column,
                (Box){box.min_x + 360, box.min_y, box.max_x + 360, box.max_y}, srid);
    add_box(condition, gis, column, box, srid);
}

/* Geography's boxes are in three dimensions, so the vicinity becomes a ball. False if it is too
 * large. */
static bool add_geography_box(StringInfo condition, const char *gis, const char *column, Box box,
                              int srid)
{
    const double greatest_radius = 6.4e6;
    double half_way =
        (box.max_x - box.min_x + box.max_y - box.min_y) / 2; /* in degrees, to any corner */

    if (half_way > 60 || fabs(box.min_y + box.max_y) > 180)
        return false;
    appendStringInfo(
        condition,
        "%s OPERATOR(%s.&&) %s._ST_Expand(%s.geography(%s.ST_SetSRID(%s.ST_MakePoint(%.17g, "
        "%.17g), %d)), %.17g)",
        column, gis, gis, gis, gis, gis, remainder((box.min_x + box.max_x) / 2, 360),
        (box.min_y + box.max_y) / 2, srid, half_way * DEGREE * greatest_radius + 1);
    return true;
}

/* Rows without a place are worth a notice, but only a whole scan finds them all. */
static void add_placeless(StringInfo condition, const char *gis, const char *column,
                          const Layer *people)
{
    double cost = 0;
    double n_nulls = source_estimate(people->source, psprintf("%s IS NULL", column), &cost);

    source_estimate(people->source, NULL, &cost);

    bool is_small = cost < SMALL_SCAN;

    if (n_nulls > 1 || is_small)
        appendStringInfo(condition, " OR %s IS NULL", column);
    if (is_small)
        appendStringInfo(condition, " OR %s.ST_IsEmpty(%s::%s.geometry)", gis, column, gis);
}

/* The SRID that a column's type fixes, or 0. PostGIS keeps it in bits 8 to 27 of the modifier. */
static int fixed_srid(const Layer *layer)
{
    Form_pg_attribute attribute = TupleDescAttr(layer->source->columns, layer->column.index);
    int32 modifier = attribute->atttypmod;

    getBaseTypeAndTypmod(attribute->atttypid, &modifier);
    return modifier < 0 || modifier & 1 << 28 ? 0 : modifier >> 8 & 0xfffff;
}

void vicinity_narrow(const Sites *sites, const Layout *layout, const Layer *people)
{
    Postgis *postgis = sites->call->postgis;
    int srid = fixed_srid(people);
    bool same_space = srid == sites->space.srid && people->space.geodetic == sites->space.geodetic;

    /* `&&` ignores SRIDs, and must not hide rows whose SRID is the mistake. */
    if (srid == 0 || sites->space.srid == 0 || sites->count == 0 ||
        !(same_space || sites->request->is_plan) || !postgis_is_usable(postgis))
        return;

    Crs crs = crs_describe(sites->call, srid);
    Vicinity vicinity = vicinity_of(sites, layout, 0, layout->count, &crs);
    const char *gis = postgis_schema_name(postgis);
    const char *column = source_column_sql(people->source, people->column.index);
    StringInfoData condition;

    if (!(vicinity.box.max_x - vicinity.box.min_x < FLT_MAX &&
          vicinity.box.max_y - vicinity.box.min_y < FLT_MAX &&
          fabs(vicinity.box.min_x) + fabs(vicinity.box.min_y) < FLT_MAX))
        return;
    initStringInfo(&condition);
    if (!people->space.geodetic)
        add_geometry_boxes(&condition, gis, column, vicinity, srid);
    else if (!add_geography_box(&condition, gis, column, vicinity.box, srid))
        return;
    add_placeless(&condition, gis, column, people);
    people->source->condition = MemoryContextStrdup(sites->call->context, condition.data);
}
