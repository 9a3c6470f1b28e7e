#include "pg/read/placer.h"

#include "cover/locator.h"
#include "cover/pieces.h"
#include "cover/polygon.h"
#include "pg/measure/metres.h"
#include "pg/measure/vicinity.h"
#include "pg/read/raster.h"

struct Placer {
    Arena *arena;
    Sites *sites;
    Layer *people;
    Impact *impact;
    Footprints *footprints;
    RasterReader *rasters;
    Density *density;
    /* These wait for the first row, which shows the SRID, and for the first polygon. */
    Chart chart;
    Vicinity vicinity;
    Locator *locator;
    Pieces *pieces;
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

Placer *placer_create(Arena *arena, Sites *sites, const Layout *layout, const Bytes *shapes,
                      Layer *people, Impact *impact)
{
    Placer *placer = NEW(arena, Placer, 1);
    const Request *request = sites->request;
    Reach reach = NO_REACH;

    reach.radius = request->radius / sites->unit;
    reach.n_rings = request->fade.n_rings;
    if (request->is_plan && sites->space.geodetic && sites->count > 0)
        reach.spheroid = postgis_spheroid(sites->call->postgis, sites->space.srid);
    *placer = (Placer){.arena = arena,
                       .sites = sites,
                       .people = people,
                       .impact = impact,
                       .footprints = footprints_create(arena, layout, shapes, reach,
                                                       (Referee){ask_postgis, sites})};
    if (postgis_is_raster(sites->call->postgis, people->column.type))
        placer->rasters = raster_reader_create(arena, people);
    if (request->wants_map && layout->count > 0)
        placer->density = density_create(sites->call->arena, layout, placer->footprints->box);
    return placer;
}

static void begin(Placer *placer)
{
    const Sites *sites = placer->sites;

    if (sites->request->is_plan && sites->count > 0)
        placer->chart = metres_chart(placer->arena, sites, placer->people);
    if (placer->chart.projection.apply || placer->rasters) {
        Crs crs = crs_describe(sites->call, placer->people->space.srid);

        placer->vicinity = vicinity_of(sites, placer->footprints->layout, 0, sites->count, &crs);
    }
    placer->locator = locator_create(placer->arena, placer->footprints, placer->chart.projection,
                                     placer->impact, placer->density);
}

/* Whether the layer's last value is worth a closer look. */
static inline bool may_be_reached(Placer *placer)
{
    const Layer *people = placer->people;
    const Box *box = &people->shape.box;

    if (!placer->locator)
        begin(placer);
    /* The outer cells of a raster of the world may be centred on the poles. */
    if (placer->chart.from_degrees &&
        !crs_could_be_degrees(
            placer->rasters ? &(Box){box->min_x, box->min_y + 1, box->max_x, box->max_y - 1} : box))
        metres_reject_degrees(box, people->space.srid, source_row(people->source));
    return !(placer->chart.projection.apply || placer->rasters) ||
           vicinity_meets(&placer->vicinity, box);
}

static Pieces *pieces_of(Placer *placer)
{
    if (placer->pieces)
        return placer->pieces;

    double expected = pieces_expected(placer->footprints);

    if (expected > MAX_PIECES)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("the footprints are too thin or too many for people spread by area"),
                errdetail("Their edges would cut about %.2g pieces, and the limit is %.2g.",
                          expected, MAX_PIECES),
                errhint("Use a larger radius, fewer rings of fade or fewer sites; or pass the "
                        "people as points."));
    return placer->pieces =
               pieces_create(placer->arena, placer->footprints, placer->chart, placer->impact);
}

/* Returns whether any site may reach the polygon. */
static bool take_up(Placer *placer, const Ring *rings, int count, double weight)
{
    bool is_near = pieces_begin(pieces_of(placer), rings, count);

    if (placer->density)
        pieces_map(placer->pieces, placer->density, weight);
    return is_near;
}

/* Takes up the mended polygon in place of an invalid one. Returns whether any site may still reach
 * it. */
static bool mend(Placer *placer)
{
    Call *call = placer->sites->call;
    const Layer *people = placer->people;
    const Shape *shape = &people->shape;

    /* GEOS would judge a polygon across the antimeridian by the long way round. */
    if (rings_are_rectangle(shape->rings.items, shape->rings.count, &shape->box) ||
        (placer->chart.from_degrees && shape->box.max_x - shape->box.min_x > 180))
        return true;

    Datum given = postgis_as_geometry(call->postgis, people->space, people->value);
    Datum valid = postgis_mend(call->postgis, given);

    if (valid == given)
        return true;
    shape_parse(placer->arena, postgis_bytes(valid), &placer->mended);
    return pieces_begin(placer->pieces, placer->mended.rings.items, placer->mended.rings.count);
}

void placer_add(Placer *placer, double weight)
{
    const Layer *people = placer->people;
    const Shape *shape = &people->shape;

    if (!may_be_reached(placer))
        return;
    if (shape->kind == SHAPE_POINTS)
        locator_add(placer->locator, shape, weight);
    else if (weight > 0 && take_up(placer, shape->rings.items, shape->rings.count, weight) &&
             mend(placer) && !pieces_spread(placer->pieces, weight))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("column \"%s\" in %s holds an invalid polygon that has no area once mended",
                       people->column.name, source_row(people->source)),
                errhint("Correct it, or leave the row out; ST_IsValidReason shows what is wrong."));
}

static void add_cell(void *context, const Ring *cell, const Box *box, double weight)
{
    Placer *placer = context;

    if (vicinity_meets(&placer->vicinity, box) && take_up(placer, cell, 1, weight) &&
        !pieces_spread(placer->pieces, weight))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("the cells in %s have no area", source_row(placer->people->source)),
                errhint("Give the raster its true scale with ST_SetScale."));
}

bool placer_add_raster(Placer *placer, Datum raster)
{
    Datum envelope = raster_envelope(placer->rasters, raster);

    if (!envelope || !layer_take(placer->people, envelope))
        return false;
    if (may_be_reached(placer))
        raster_visit(placer->rasters, raster, add_cell, placer);
    return true;
}

const Density *placer_finish(Placer *placer)
{
    if (placer->locator)
        locator_flush(placer->locator);
    return placer->density;
}
