#include "pg/check/units.h"

#include <math.h>

#include "miscadmin.h"
#include "utils/builtins.h"

#include "model/conflicts.h"

static const double BEYOND_ANY_MAP = 1e8; /* metres; some grids put the zone before the easting */
static const double HALF_EQUATOR = 2e7;
static const double SURELY_METRES = 10; /* as degrees, over a thousand kilometres */

static const double MOST_KILOMETRES = 20;

/* No one lives so near a map's origin; but whole numbers there are someone's sketch. */
static bool looks_like_degrees(const Box *box)
{
    return crs_could_be_degrees(box, 1) && box->min_x >= -180 && box->max_x <= 180 &&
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
    if (crs->kind == CRS_DEGREES && crs_could_be_degrees(extent, crs->unit))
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

void check_flat_units(const Subject *subject)
{
    const Layer *points = &subject->people->layer;
    Sites *sites = subject->sites;
    const Layout *layout = &subject->input->layout;
    double min_distance = subject->request->min_distance;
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

static void note_unknown_system(const Subject *subject, const Crs *crs, double length)
{
    const Layer *layer = &subject->sites->layer;
    bool seems_degrees = looks_like_degrees(&layer->extent);
    const char *units = psprintf("so distances are in the coordinates' own units%s",
                                 seems_degrees ? ", which look like degrees" : "");
    const char *role = quote_identifier(GetUserNameFromId(GetUserId(), false));
    const char *gis = postgis_schema_name(subject->call->postgis);

    if (crs->is_hidden)
        REMARK(
            subject->call, WARNING,
            psprintf("this role may not look up SRID %d in spatial_ref_sys, %s", crs->srid, units),
            errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
            errhint("For metres, have its owner run: GRANT USAGE ON SCHEMA %s TO %s; GRANT SELECT "
                    "ON %s.spatial_ref_sys TO %s;",
                    gis, role, gis, role));
    else if (crs->srid != 0)
        REMARK(subject->call, WARNING,
               psprintf("SRID %d of sites is not in spatial_ref_sys, %s", crs->srid, units),
               errcode(ERRCODE_UNDEFINED_OBJECT),
               errhint("For metres, add its definition there, or give both layers their true SRID "
                       "with ST_SetSRID."));
    else
        REMARK(subject->call, seems_degrees && length >= SURELY_METRES ? WARNING : NOTICE,
               psprintf("sites has no known SRID, %s", units),
               errhint("For metres, label both layers with ST_SetSRID; longitude and latitude are "
                       "usually 4326."));
}

void check_plan_units(const Subject *subject)
{
    const Layer *layers[] = {&subject->people->layer, &subject->sites->layer};
    double length = fmax(subject->request->radius, subject->request->min_distance);

    for (size_t i = 0; i < lengthof(layers); i++) {
        if (box_is_empty(&layers[i]->extent) || (i > 0 && !layer_exists(layers[0]) && length == 0))
            continue;

        Crs crs = crs_describe(subject->call, layers[i]->space.srid);

        warn_if_impossible(subject->call, &crs, layers[i]->source->argument, &layers[i]->extent,
                           "");
        if (i > 0 && crs.kind == CRS_UNKNOWN && !layers[i]->space.geodetic)
            note_unknown_system(subject, &crs, length);
    }
}

/* The longer side of a layer, in metres; 0 if its system is unknown. */
static double span_in_metres(const Layer *layer)
{
    if (box_is_empty(&layer->extent))
        return 0;

    Crs crs = crs_describe(layer->source->call, layer->space.srid);
    double span =
        fmax(layer->extent.max_x - layer->extent.min_x, layer->extent.max_y - layer->extent.min_y);

    return crs.kind == CRS_UNKNOWN
               ? 0
               : span * crs.unit * (crs.kind == CRS_DEGREES ? HALF_EQUATOR / 180 : 1);
}

static bool parts_any_pair(const Subject *subject)
{
    const Instance *instance = &subject->input->instance;
    Arena *scratch = arena_open(&subject->call->host);
    ConflictIndex *index = conflict_index_create(
        scratch, instance->spacing, ints_ascending(scratch, instance->n_sites), instance->n_sites);
    bool is_found = false;

    for (int site = 0; site < instance->n_sites && !is_found; site++)
        is_found = conflict_index_find(index, site) > 0;
    arena_close(scratch);
    return is_found;
}

static void warn_of_kilometres(const Subject *subject, const char *name, double length, double span)
{
    REMARK(subject->call, WARNING,
           psprintf("%s is %.9g metres, which looks like %s", name, length,
                    length < 0.1 ? "degrees or kilometres" : "kilometres"),
           errcode(ERRCODE_INVALID_PARAMETER_VALUE),
           errdetail("The layers span %.0f metres.", span),
           errhint("Distances are metres in every SRID. For %.9g km, pass %s => %.9g.", length,
                   name, length * 1000));
}

void check_kilometres(const Subject *subject)
{
    const Box *box = subject->input->layout.box;
    double radius = subject->request->radius;
    double apart = subject->request->min_distance;
    double span =
        fmax(span_in_metres(&subject->people->layer), span_in_metres(&subject->sites->layer));

    if (subject->sites->count == 0 || !subject->input->shapes)
        return;

    /* A narrow margin round a polygon may well be meant. */
    bool is_point = subject->sites->layer.shape.dimension == 0 || box->min_x == box->max_x;

    if (radius > 0 && radius <= (is_point ? MOST_KILOMETRES : MOST_KILOMETRES / 4) &&
        span > 500 * radius && span > 1000)
        warn_of_kilometres(subject, "radius", radius, span);
    /* A short distance may be meant to part the sites on one spot. */
    if (apart > 0 && apart <= MOST_KILOMETRES && span > 1000 * apart && span > 1000 &&
        ((apart > 0.1 && apart != floor(apart)) || !parts_any_pair(subject)))
        warn_of_kilometres(subject, "min_distance", apart, span);
}

/* The millions by which some eastings are off, as when a zone's number stands before them or is
 * missing; or 0. */
static double stray_millions(const Crs *crs, const Box *extent, bool *are_all)
{
    double east = round((extent->max_x - crs->false_easting) / 1e6);
    double west = round((extent->min_x - crs->false_easting) / 1e6);
    double millions = fabs(east) >= fabs(west) ? east : west;
    /* One zone of UTM may serve a whole wide country. */
    double least = crs->false_easting > 1e6 ? 1 : 3;

    *are_all = east == west;
    return crs->false_easting > 0 && !box_is_empty(extent) && fabs(millions) >= least &&
                   fabs(millions) <= 120 && extent->min_x > 1e5
               ? millions
               : 0;
}

const char *units_prefix_cure(const Layer *layer)
{
    Crs crs = crs_describe(layer->source->call, layer->space.srid);
    bool are_all = false;
    double millions = stray_millions(&crs, &layer->extent, &are_all);

    if (millions == 0)
        return NULL;
    if (crs.false_easting > 1e6 && millions * 1e6 + crs.false_easting > 1e6)
        return psprintf("Eastings of %s start with the number of another zone. Give those rows "
                        "that zone's SRID with ST_SetSRID, and then ST_Transform them.",
                        layer->source->argument);
    if (crs.utm_zone > 0 && millions != crs.utm_zone)
        return psprintf("Eastings of %s start with %.0f, which is not the zone of SRID %d. Give "
                        "those rows their true SRID with ST_SetSRID, and then ST_Transform them.",
                        layer->source->argument, millions, crs.srid);

    const char *name = quote_identifier(layer->column.name);
    const char *moved = psprintf("ST_Translate(%s, %.0f, 0)", name, -millions * 1e6);

    if (postgis_is_raster(layer->source->call->postgis, layer->column.type))
        moved = psprintf("ST_SetUpperLeft(%s, ST_UpperLeftX(%s) %+.0f, ST_UpperLeftY(%s))", name,
                         name, -millions * 1e6, name);
    else if (!are_all)
        moved =
            psprintf("CASE WHEN ST_XMin(%s) %s THEN %s ELSE %s END", name,
                     millions > 0 ? psprintf("> %.0f", millions * 1e6) : "< 1000000", moved, name);
    return psprintf(
        "Eastings of %s %s the zone's number as a prefix. To %s it, pass a query with %s AS %s.",
        layer->source->argument, millions > 0 ? "carry" : "lack", millions > 0 ? "remove" : "add",
        moved, name);
}

void check_zone_prefix(const Subject *subject)
{
    const Layer *layers[] = {&subject->people->layer, &subject->sites->layer};

    for (size_t i = 0; i < lengthof(layers); i++) {
        const char *cure = units_prefix_cure(layers[i]);

        if (cure)
            REMARK(subject->call, WARNING,
                   psprintf("%s has eastings far outside the range of SRID %d, as if their zone "
                            "prefix were wrong",
                            layers[i]->source->argument, layers[i]->space.srid),
                   errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
                   errdetail("It spans %s.", extent_text(&layers[i]->extent)), errhint("%s", cure));
    }
}

void check_origin(const Subject *subject)
{
    const Profile *profile = subject->profile;
    const Layer *people = &subject->people->layer;
    const Box *sites = &subject->sites->layer.extent;
    double span = fmax(sites->max_x - sites->min_x, sites->max_y - sites->min_y);

    if (profile->weight_at_origin > 0 && people->space.srid != 0 && !box_is_empty(sites) &&
        fmax(fabs(sites->min_x + sites->max_x), fabs(sites->min_y + sites->max_y)) >
            4 * span + 20 &&
        span_in_metres(people) > 1e6)
        REMARK(subject->call, WARNING,
               psprintf(INT64_FORMAT
                        " rows of %s lie at (0 0), as rows without coordinates often do",
                        profile->n_at_origin, people->source->argument),
               errcode(ERRCODE_DATA_EXCEPTION),
               errdetail("They weigh %.15g.", profile->weight_at_origin),
               errhint("Give them their true place, or leave them out."));
}

void units_check_lattice(Call *call, const Shape *area, double side)
{
    Crs crs = crs_describe(call, area->srid);
    Position corners[] = {{area->box.min_x, area->box.min_y, 0},
                          {area->box.max_x, area->box.max_y, 0}};
    const char *cure = crs.kind == CRS_UNKNOWN || crs_suits_geography(call, &crs)
                           ? "pass area::geography."
                           : "pass ST_Transform(area, 4326)::geography.";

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
