#include "pg/read/placer.h"

#include <limits.h>

#include "cover/carve.h"
#include "cover/locator.h"
#include "cover/pieces.h"
#include "cover/polygon.h"
#include "pg/measure/metres.h"
#include "pg/measure/vicinity.h"

/* A local map cannot be trusted with the area of a polygon this wide. */
static const double VAST_METRES = 1e6;
static const double METRES_PER_DEGREE = 111e3;

enum {
    SKETCH_VERTICES = 16,
};

struct Placer {
    Arena *arena;
    Sites *sites;
    Layer *people;
    Impact *impact;
    Footprints *footprints;
    Profile *profile;
    bool is_raster;
    Density *density;
    /* These wait for the first row, which shows the SRID, and for the first polygon. */
    Crs crs;
    Chart chart;
    Vicinity vicinity;
    Locator *locator;
    Pieces *pieces;
    bool has_counted_pieces;
    double expected_pieces;
    Shape mended;
};

static bool ask_postgis(void *context, int rank, Vertex point, double distance)
{
    const Sites *sites = context;

    if (sites->space.geodetic)
        point = (Vertex){remainder(point.x, 360), LESSER(GREATER(point.y, -90), 90)};
    return postgis_within(sites->call->postgis, sites->space, sites->rows.items[rank].geometry,
                          point, distance);
}

Footprints *placer_footprints(Arena *arena, Sites *sites, const Layout *layout, const Bytes *shapes)
{
    Reach reach = NO_REACH;
    double *radii = column_exists(&sites->radius) ? NEW(arena, double, layout->count) : NULL;

    reach.radius = sites->request->radius / sites->unit;
    reach.n_rings = sites->request->fade.n_rings;
    reach.radii = radii;
    for (int site = 0; site < layout->count && radii; site++) {
        radii[site] = sites_radius(sites, layout->rank[site]) / sites->unit;
        reach.radius = fmax(reach.radius, radii[site]);
    }
    if (sites->request->is_plan && sites->space.geodetic && sites->count > 0)
        reach.spheroid = postgis_spheroid(sites->call->postgis, sites->space.srid);
    return footprints_create(arena, layout, shapes, reach, (Referee){ask_postgis, sites});
}

Placer *placer_create(Arena *arena, Sites *sites, const Layout *layout, const Bytes *shapes,
                      Layer *people, Impact *impact, Profile *profile)
{
    Placer *placer = NEW(arena, Placer, 1);
    const Request *request = sites->request;

    *placer = (Placer){.arena = arena,
                       .sites = sites,
                       .people = people,
                       .impact = impact,
                       .profile = profile,
                       .is_raster = postgis_is_raster(sites->call->postgis, people->column.type),
                       .footprints = placer_footprints(arena, sites, layout, shapes)};

    if (request->wants_map && layout->count > 0)
        placer->density = density_create(sites->call->arena, layout, placer->footprints->box);
    return placer;
}

static void begin(Placer *placer)
{
    const Sites *sites = placer->sites;

    if (sites->request->is_plan && sites->count > 0) {
        placer->crs = crs_describe(sites->call, placer->people->space.srid);
        placer->vicinity = vicinity_of(sites, placer->footprints->layout, &placer->crs);
        placer->chart = metres_chart(placer->arena, sites, placer->people, &placer->vicinity);
        placer->profile->metres =
            placer->crs.kind == CRS_DEGREES                                     ? -placer->crs.unit
            : placer->crs.kind == CRS_PROJECTED && !placer->crs.is_web_mercator ? placer->crs.unit
                                                                                : 0;
    } else {
        placer->vicinity = (Vicinity){box_empty(), box_empty(), 0};
    }
    placer->locator = locator_create(placer->arena, placer->footprints, placer->chart.projection,
                                     placer->impact, placer->density);
}

static bool is_in_degrees(const Placer *placer)
{
    return placer->chart.from_degrees || placer->crs.kind == CRS_DEGREES;
}

static void demand_degrees(const Placer *placer, const Box *box)
{
    if (is_in_degrees(placer) && !crs_could_be_degrees(box, placer->crs.unit))
        metres_reject_degrees(box, placer->people->space.srid, source_row(placer->people->source));
}

static bool is_near(void *context, const Box *box)
{
    const Placer *placer = context;
    double width = box->max_x - box->min_x;
    double bulge =
        placer->chart.from_geodesics ? width * width / 300 : 0; /* of an edge, towards a pole */

    return vicinity_meets(&placer->vicinity,
                          &(Box){box->min_x, box->min_y - bulge, box->max_x, box->max_y + bulge});
}

/* A polygon in which no one lives only shows where the data reaches, and must raise no error. */
static bool prepare_pieces(Placer *placer, double weight)
{
    if (!placer->has_counted_pieces)
        placer->expected_pieces = pieces_expected(placer->footprints);
    placer->has_counted_pieces = true;
    if (placer->expected_pieces > MAX_PIECES && weight == 0)
        return false;
    if (placer->expected_pieces > MAX_PIECES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the footprints are too thin or too many for people spread by area"),
                errdetail("Their edges would cut about %.2g pieces, and the limit is %.2g.",
                          placer->expected_pieces, MAX_PIECES),
                errhint("Use a larger radius, fewer rings of fade or fewer sites; or pass the "
                        "people as points."));
    if (!placer->pieces)
        placer->pieces =
            pieces_create(placer->arena, placer->footprints, placer->chart, placer->impact);
    return true;
}

static Lie take_up(Placer *placer, const Ring *rings, int count, double weight)
{
    Lie lie = pieces_begin(placer->pieces, rings, count);

    if (placer->density)
        pieces_map(placer->pieces, placer->density, weight);
    return lie;
}

static Lie take_part(void *context, const Ring *rings, int count, double weight)
{
    Placer *placer = context;
    Lie lie = take_up(placer, rings, count, weight);

    if (lie == LIES_NEAR)
        pieces_spread(placer->pieces, weight);
    return lie;
}

static double in_people_units(const Placer *placer, double metres)
{
    return metres / placer->crs.unit / (is_in_degrees(placer) ? METRES_PER_DEGREE : 1);
}

static bool is_vast(const Placer *placer, const Box *box)
{
    return placer->chart.projection.apply && !placer->chart.to_sphere &&
           !placer->crs.is_web_mercator &&
           fmax(box->max_x - box->min_x, box->max_y - box->min_y) >
               in_people_units(placer, VAST_METRES);
}

static bool add_carved(Placer *placer, const Ring *rings, int count, double weight)
{
    Carving carving = {placer->chart,
                       in_people_units(placer, VAST_METRES),
                       in_people_units(placer, fmax(placer->sites->request->radius, 1000) / 128),
                       placer,
                       is_near,
                       take_part};

    return carve(placer->arena->host, &carving, rings, count, weight);
}

/* The layer's last polygon, or a valid one in its place. */
static const Shape *mended(Placer *placer)
{
    Call *call = placer->sites->call;
    const Layer *people = placer->people;
    const Shape *shape = &people->shape;

    /* GEOS would judge a polygon across the antimeridian by the long way round. */
    if (rings_are_rectangle(shape->rings.items, shape->rings.count, &shape->box) ||
        (placer->chart.from_degrees && shape->box.max_x - shape->box.min_x > 180))
        return shape;

    Datum given = postgis_as_geometry(call->postgis, people->space, people->value);
    Datum valid = postgis_mend(call->postgis, given);

    if (valid == given)
        return shape;
    shape_parse(placer->arena, postgis_bytes(valid), &placer->mended);
    return &placer->mended;
}

/* Where no one lives only the area matters, and a few of the vertices show it. */
static const Shape *sketched(Placer *placer)
{
    const Shape *shape = &placer->people->shape;

    placer->mended.rings.count = 0;
    for (int i = 0; i < shape->rings.count; i++) {
        Ring ring = shape->rings.items[i];
        int step = LESSER(ring.count / SKETCH_VERTICES + 1, UCHAR_MAX / ring.stride);

        ring.stride *= step;
        ring.count = (ring.count - 1) / step + 1;
        PUSH(placer->arena, placer->mended.rings, ring);
    }
    return &placer->mended;
}

/* False if it is within reach, and has no area. */
static bool add_polygon(Placer *placer, double weight)
{
    const Shape *given = weight > 0 ? &placer->people->shape : sketched(placer);
    bool needs_carving = is_vast(placer, &placer->people->shape.box);
    Lie lie = needs_carving ? LIES_PARTLY_OFF_MAP
                            : take_up(placer, given->rings.items, given->rings.count, weight);

    if (lie == LIES_FAR)
        return true;

    const Shape *shape = weight > 0 ? mended(placer) : given;

    if (lie == LIES_PARTLY_OFF_MAP &&
        add_carved(placer, shape->rings.items, shape->rings.count, weight))
        return true;
    if (lie == LIES_PARTLY_OFF_MAP || shape != given)
        lie = pieces_begin(placer->pieces, shape->rings.items, shape->rings.count);
    return lie == LIES_FAR || pieces_spread(placer->pieces, weight);
}

void placer_add(Placer *placer, double weight)
{
    const Layer *people = placer->people;
    const Shape *shape = &people->shape;

    if (!placer->locator)
        begin(placer);
    demand_degrees(placer, &shape->box);
    if (placer->chart.projection.apply && !is_near(placer, &shape->box))
        return;
    if (shape->kind == SHAPE_POINTS)
        locator_add(placer->locator, shape, weight);
    else if (prepare_pieces(placer, weight) && !add_polygon(placer, weight) && weight > 0)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("column \"%s\" in %s holds an invalid polygon that has no area once mended",
                       people->column.name, source_row(people->source)),
                errhint("Correct it, or leave the row out; ST_IsValidReason shows what is wrong."));
}

/* The outer cells of a raster of the world may be centred on the poles, and then end there. */
static void end_at_poles(const Placer *placer, Vertex *corners, const Box *box)
{
    double pole = 90 / placer->crs.unit;
    double middle = (box->min_y + box->max_y) / 2;
    double nearest = middle - copysign(fmin(fabs(middle), 1), middle);

    demand_degrees(placer, &(Box){box->min_x, nearest, box->max_x, nearest});
    for (int i = 0; i < N_CELL_CORNERS; i++)
        corners[i].y = LESSER(GREATER(corners[i].y, -pole), pole);
}

static void add_cell(void *context, Vertex *corners, const Box *box, double weight)
{
    Placer *placer = context;
    Ring cell = {(const unsigned char *)corners, N_CELL_CORNERS, sizeof(Vertex), false, true};

    if (is_in_degrees(placer))
        end_at_poles(placer, corners, box);
    if (!vicinity_meets(&placer->vicinity, box))
        return;
    amounts_add(&placer->profile->weights, weight);
    profile_add_polygon(placer->profile, placer->sites->call, &cell, 1, box, weight);
    prepare_pieces(placer, weight);

    Lie lie = take_up(placer, &cell, 1, weight);

    if (lie == LIES_PARTLY_OFF_MAP)
        add_carved(placer, &cell, 1, weight);
    else if (lie == LIES_NEAR && !pieces_spread(placer->pieces, weight) &&
             !(is_in_degrees(placer) && corners[0].y == corners[2].y && box->min_y < box->max_y))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the cells in %s have no area", source_row(placer->people->source)),
                errhint("Give the raster its true scale with ST_SetScale."));
}

void placer_add_raster(Placer *placer, RasterReader *reader, Datum raster)
{
    const Box *box = &placer->people->shape.box;

    if (!placer->locator)
        begin(placer);
    /* Padding may reach past a pole, so only cells that hold people show a wrong SRID. */
    if (vicinity_meets(&placer->vicinity, box) ||
        (is_in_degrees(placer) && !crs_could_be_degrees(box, placer->crs.unit)))
        raster_visit(reader, raster, add_cell, placer);
}

const Density *placer_finish(Placer *placer)
{
    Box *extent = &placer->people->extent;

    if (placer->locator)
        locator_flush(placer->locator);
    if (placer->pieces)
        placer->profile->land = pieces_land(placer->pieces, placer->sites->call->arena);
    if (placer->is_raster && is_in_degrees(placer) && extent->min_y < 90 && extent->max_y > -90)
        *extent =
            (Box){extent->min_x, fmax(extent->min_y, -90), extent->max_x, fmin(extent->max_y, 90)};
    return placer->density;
}
