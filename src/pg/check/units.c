#include "pg/check/units.h"

#include <math.h>

#include "utils/builtins.h"

static const double BEYOND_ANY_MAP = 1e8; /* metres; some grids put the zone before the easting */
static const double HALF_EQUATOR = 2e7;
static const double SURELY_METRES = 10; /* as degrees, over a thousand kilometres */

/* No one lives so near a map's origin; but whole numbers there are someone's sketch. */
static bool looks_like_degrees(const Box *box)
{
    return crs_could_be_degrees(box) && box->min_x >= -180 && box->max_x <= 180 &&
           (fmod(box->min_x, 0.5) != 0 || fmod(box->max_x, 0.5) != 0 ||
            fmod(box->min_y, 0.5) != 0 || fmod(box->max_y, 0.5) != 0);
}

/* Why no layer of this system has such an extent, or NULL. */
static const char *why_impossible(const Crs *crs, const Box *extent)
{
    double farthest =
        fmax(fmax(-extent->min_x, extent->max_x), fmax(-extent->min_y, extent->max_y));

    if (box_is_empty(extent) || crs->kind == CRS_UNKNOWN)
        return NULL;
    if (crs->kind == CRS_DEGREES && crs_could_be_degrees(extent))
        return NULL;
    if (crs->kind == CRS_DEGREES)
        return fmax(-extent->min_y, extent->max_y) > 90 ? "latitudes beyond 90"
                                                        : "longitudes beyond 180";
    if (looks_like_degrees(extent))
        return "coordinates that look like degrees";
    return farthest * crs->unit > BEYOND_ANY_MAP ? "coordinates beyond the Earth" : NULL;
}

/* Returns whether it warned. `other_cause` ends the hint. */
static bool warn_if_impossible(Call *call, const Crs *crs, const char *name, const Box *extent,
                               const char *other_cause)
{
    const char *fault = why_impossible(crs, extent);

    if (fault)
        REMARK(call, WARNING, psprintf("%s has %s in SRID %d", name, fault, crs->srid),
               errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
               errdetail("It spans %s.", extent_text(extent)),
               errhint("Check that x is the longitude or easting, and give the true SRID with "
                       "ST_SetSRID.%s",
                       other_cause));
    return fault != NULL;
}

/* A flat edge from 179 to -179 goes the long way round. One from -180 to 180 is meant to. */
static bool wraps(const Crs *crs, const Shape *shape)
{
    double half = crs->kind == CRS_DEGREES ? 180 : HALF_EQUATOR / crs->unit;

    for (int ring = 0; ring < shape->rings.count && crs->kind != CRS_UNKNOWN; ring++) {
        for (int i = 1; i < shape->rings.items[ring].count; i++) {
            double from = ring_vertex(&shape->rings.items[ring], i - 1).x;
            double to = ring_vertex(&shape->rings.items[ring], i).x;

            if (fabs(to - from) > 1.5 * half && fabs(to - from) != 360)
                return true;
        }
    }
    return false;
}

static void warn_of_wrap(const char *name, const char *cure)
{
    ereport(WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s crosses the antimeridian, and as geometry it goes the long way round", name),
            errhint("%s", cure));
}

static const char *geography_cure(const Layer *layer)
{
    return psprintf("cast both inputs to geography, as in %s AS %s.", layer_as_geography(layer),
                    quote_identifier(layer->column.name));
}

static void check_sites(const Crs *crs, Sites *sites, const Layout *layout)
{
    const Layer *layer = &sites->layer;
    const char *name = quote_identifier(layer->column.name);
    const char *cure = crs->kind != CRS_DEGREES
                           ? ""
                           : psprintf(" ST_Expand and ST_Buffer take degrees here: for 500 metres "
                                      "around each site, use %s AS %s.",
                                      layer_buffered(layer, name), name);
    double half = crs->kind == CRS_DEGREES ? 180 : HALF_EQUATOR / crs->unit;
    double lowest = INFINITY;
    Shape shape = {0};

    if (warn_if_impossible(sites->call, crs, sites->source->argument, &layer->extent, cure))
        return;
    for (int site = 0; site < layout->count; site++) {
        const Box *box = &layout->box[site];

        lowest = fmin(lowest, box->max_y - box->min_y);
        if (box->max_x - box->min_x <= half)
            continue;
        sites_shape(sites, layout->rank[site], &shape);
        if (wraps(crs, &shape)) {
            warn_of_wrap(psprintf("square %s", sites_key(sites, layout->rank[site])),
                         psprintf("To go the short way, %s", geography_cure(layer)));
            return;
        }
    }
    if (crs->kind == CRS_DEGREES && lowest >= 2)
        ereport(WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("every square is at least %.9g degrees high in SRID %d, which is %.0f km",
                       lowest, crs->srid, lowest * 111),
                errhint("%s", cure + 1));
}

static bool looks_like_metres(double length, const Box *extent)
{
    return length >= SURELY_METRES ||
           (length >= 1 &&
            length > hypot(extent->max_x - extent->min_x, extent->max_y - extent->min_y));
}

/* `cure` follows "For metres on the ground,". */
static void check_length(Call *call, const Crs *crs, const char *name, double length,
                         const Box *extent, const Position *places, int n_places, const char *cure)
{
    double scale = why_impossible(crs, extent) ? 1 : crs_worst_scale(call, crs, places, n_places);

    if (crs->kind == CRS_DEGREES && looks_like_metres(length, extent))
        ereport(WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is in degrees for SRID %d, and %.9g degrees are %.0f km", name,
                       crs->srid, length, length * 111),
                errhint("For metres, %s", cure));
    else if (crs->kind == CRS_UNKNOWN && looks_like_degrees(extent) && length > 360)
        ereport(WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is %.9g, but the coordinates have no known SRID and look like degrees",
                       name, length),
                errhint("For metres, %s", cure));
    else if (fabs(scale - 1) > TRUE_SCALE)
        ereport(WARNING, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("SRID %d %s distances here: %s of %.9g can be %.0f metres on the ground",
                       crs->srid, scale > 1 ? "stretches" : "shrinks", name, length,
                       length * crs->unit / scale),
                errhint("Use a local projection; or for metres anywhere, %s", cure));
}

void units_check_layers(const Layer *points, Sites *sites, const Layout *layout,
                        double min_distance)
{
    const Layer *layer = &sites->layer;
    bool located = layer_exists(points);

    if (layer->first_row == 0 || layer->space.geodetic || !(located || min_distance > 0))
        return;

    Crs crs = crs_describe(sites->call, layer->space.srid);

    if (located) {
        warn_if_impossible(sites->call, &crs, points->source->argument, &points->extent, "");
        check_sites(&crs, sites, layout);
    }
    if (min_distance > 0)
        check_length(sites->call, &crs, "min_distance", min_distance, &layer->extent,
                     layout->centre, layout->count, geography_cure(layer));
}

void units_check_plan(const Layer *people, const Sites *sites, double length)
{
    const Layer *layers[] = {people, &sites->layer};

    for (size_t i = 0; i < lengthof(layers); i++) {
        if (layers[i]->first_row == 0 || (i > 0 && !layer_exists(people) && length == 0))
            continue;

        Crs crs = crs_describe(sites->call, layers[i]->space.srid);

        warn_if_impossible(sites->call, &crs, layers[i]->source->argument, &layers[i]->extent, "");
        if (i == 0 || crs.kind != CRS_UNKNOWN || layers[i]->space.geodetic)
            continue;
        REMARK(sites->call,
               looks_like_degrees(&layers[i]->extent) && length >= SURELY_METRES ? WARNING : NOTICE,
               psprintf("%s has no known SRID, so distances are in the coordinates' own units%s",
                        layers[i]->source->argument,
                        looks_like_degrees(&layers[i]->extent) ? ", which look like degrees" : ""),
               errhint("For metres, label both layers with ST_SetSRID; longitude and latitude are "
                       "usually 4326."));
    }
}

void units_check_lattice(Call *call, const Shape *area, double side)
{
    Crs crs = crs_describe(call, area->srid);
    Position corners[] = {{area->box.min_x, area->box.min_y, 0},
                          {area->box.max_x, area->box.max_y, 0}};
    const char *cure = crs.kind == CRS_PROJECTED ? "pass ST_Transform(area, 4326)::geography."
                                                 : "pass area::geography.";

    if (!warn_if_impossible(call, &crs, "area", &area->box, "") && wraps(&crs, area))
        warn_of_wrap("area", psprintf("To go the short way, %s", cure));
    check_length(call, &crs, "side", side, &area->box, corners, lengthof(corners), cure);
}

const char *units_degrees_hint(const Layer *layer)
{
    if (layer->space.geodetic ||
        crs_describe(layer->source->call, layer->space.srid).kind != CRS_DEGREES)
        return "";
    return psprintf("min_distance is in degrees for SRID %d: for metres, %s ", layer->space.srid,
                    geography_cure(layer));
}
