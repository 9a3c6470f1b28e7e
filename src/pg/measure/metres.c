#include "pg/measure/metres.h"

#include "utils/memutils.h"

/* An edge of this length bends by a metre or so from one projection to another. */
static const double STRAIGHT_METRES = 5000;
static const double STRAIGHT_DEGREES = 0.05;

enum {
    CONVERSION_WORK = 500,
};

void metres_reject_degrees(const Box *box, int srid, const char *where)
{
    ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("%s lies at %s, which is no longitude and latitude in SRID %d", where,
                   extent_text(box), srid),
            errhint("Check that x is the longitude, and give the true SRID with ST_SetSRID."));
}

static bool is_true_to_scale(Sites *sites, const Crs *crs)
{
    Position *corners = NEW(sites->call->arena, Position, sites->count);
    Shape shape = {0};

    for (int row = 0; row < sites->count; row++) {
        sites_shape(sites, row, &shape);
        corners[row] = (Position){shape.box.min_x, shape.box.min_y, 0};
    }

    double scale = crs_worst_scale(sites->call, crs, corners, sites->count);

    arena_free(sites->call->arena, corners);
    return fabs(scale - 1) <= TRUE_SCALE;
}

static void move_to_geography(Sites *sites, const Crs *crs)
{
    Call *call = sites->call;
    MemoryContext outer = MemoryContextSwitchTo(call->row_context);
    Shape shape = {0};

    sites->space = (Space){true, crs_suits_geography(call, crs) ? crs->srid : WGS84};
    for (int row = 0; row < sites->count; row++) {
        Datum *geometry = &sites->rows.items[row].geometry;

        sites_shape(sites, row, &shape);
        if (crs->kind == CRS_DEGREES && !crs_could_be_degrees(&shape.box, crs->unit))
            metres_reject_degrees(&shape.box, crs->srid,
                                  psprintf("site %s", sites_key(sites, row)));
        if (shape.has_facets || shape.has_curve_type) /* which geography lacks */
            *geometry = postgis_straighten(call->postgis, *geometry);
        *geometry = sites_store_geometry(
            sites, postgis_convert(call->postgis, sites->layer.space, sites->space, *geometry));
        sites_shape(sites, row, &shape);
        if (shape.kind > SHAPE_OTHER)
            geometry_check_sound(&shape, psprintf("site %s", sites_key(sites, row)));
        MemoryContextReset(call->row_context);
        host_work(&call->host, CONVERSION_WORK);
    }
    MemoryContextSwitchTo(outer);
}

void metres_prepare_sites(Sites *sites)
{
    if (sites->layer.first_row == 0)
        return;

    Crs crs = crs_describe(sites->call, sites->space.srid);

    if (sites->space.geodetic && crs.unit == 1)
        return;
    if (crs.kind == CRS_DEGREES || crs.is_web_mercator || !is_true_to_scale(sites, &crs))
        move_to_geography(sites, &crs);
    else
        sites->unit = crs.unit;
}

typedef struct Transform {
    Postgis *postgis;
    int from_srid, to_srid;
    bool is_sound; /* it works near the sites, so what it fails on is far from them */
} Transform;

static void transform(void *context, Vertex *vertices, int count)
{
    const Transform *how = context;

    if (how->is_sound) {
        postgis_transform_where_possible(how->postgis, how->from_srid, how->to_srid, vertices,
                                         count);
        return;
    }
    postgis_transform(how->postgis, how->from_srid, how->to_srid, vertices, count);
    for (int i = 0; i < count; i++)
        if (!(fabs(vertices[i].x) <= MAX_COORDINATE && fabs(vertices[i].y) <= MAX_COORDINATE))
            ereport(
                ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                errmsg("a row of people cannot be transformed from SRID %d to %d", how->from_srid,
                       how->to_srid),
                errhint("Check the SRID of each layer, or pass only the people near the sites."));
}

Chart metres_chart(Arena *arena, const Sites *sites, const Layer *people, const Vicinity *vicinity)
{
    Crs crs = crs_describe(sites->call, people->space.srid);
    Chart chart = {.from_degrees =
                       people->space.geodetic || (crs.kind == CRS_DEGREES && crs.unit == 1),
                   .from_geodesics = people->space.geodetic,
                   .longest_edge = INFINITY,
                   .to_sphere = sites->space.geodetic};

    if (crs.srid == 0 || sites->space.srid == 0)
        layer_demand_srid(people, &sites->layer);
    if (crs.srid != sites->space.srid) {
        Transform *how = NEW(arena, Transform, 1);

        *how = (Transform){sites->call->postgis, crs.srid, sites->space.srid,
                           isfinite(vicinity->box.min_x)};
        chart.projection = (Projection){transform, how};
    }
    if (chart.projection.apply || chart.to_sphere)
        chart.longest_edge = crs.kind == CRS_DEGREES || chart.from_degrees
                                 ? STRAIGHT_DEGREES
                                 : STRAIGHT_METRES / crs.unit;
    return chart;
}
