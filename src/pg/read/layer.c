#include "pg/read/layer.h"

#include "utils/builtins.h"

Layer layer_open(Source *source, Column column, Role role)
{
    return (Layer){.source = source,
                   .column = column,
                   .role = role,
                   .space.geodetic = postgis_is_geography(source->call->postgis, column.type),
                   .extent = box_empty()};
}

void geometry_check_sound(const Shape *shape, const char *where)
{
    if (shape->kind == SHAPE_MALFORMED)
        ereport(ERROR, errcode(ERRCODE_DATA_CORRUPTED),
                errmsg("%s holds a geometry that cannot be read", where),
                errhint("The value is damaged, or from a PostGIS that is newer than this minpu."));
    if (shape->kind == SHAPE_NOT_FINITE)
        ereport(
            ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("%s has a coordinate that is NaN, infinite or beyond %g", where, MAX_COORDINATE),
            errhint("Correct it, or leave the row out; ST_Transform gives infinity for a point "
                    "outside its projection."));
}

static const char *as_geometry(const Layer *layer)
{
    return psprintf("%s%s", quote_identifier(layer->column.name),
                    layer->space.geodetic ? "::geometry" : "");
}

const char *layer_as_geography(const Layer *layer)
{
    const char *name = quote_identifier(layer->column.name);

    if (layer->space.srid == 0 || layer->space.srid == WGS84)
        return psprintf("%s::geography", name);
    return psprintf("ST_Transform(%s, %d)::geography", as_geometry(layer), WGS84);
}

/* A function of geometry applied to the column, with a result of the column's own type. */
static const char *applied(const Layer *layer, const char *function, const char *arguments)
{
    return psprintf("%s(%s%s)%s", function, as_geometry(layer), arguments,
                    layer->space.geodetic ? "::geography" : "");
}

const char *layer_buffered(const Layer *layer, const char *expression)
{
    Call *call = layer->source->call;
    Crs crs = crs_describe(call, layer->space.srid);
    Position place = {layer->shape.box.min_x, layer->shape.box.min_y, 0};

    if (layer->space.geodetic)
        return psprintf("ST_Buffer(%s, 500)", expression);
    if (crs_suits_geography(call, &crs))
        return psprintf("ST_Buffer(%s::geography, 500)::geometry", expression);
    if (crs.kind == CRS_DEGREES || fabs(crs_worst_scale(call, &crs, &place, 1) - 1) > TRUE_SCALE)
        return psprintf(
            "ST_Transform(ST_Buffer(ST_Transform(%s, %d)::geography, 500)::geometry, %d)",
            expression, WGS84, crs.srid);
    return psprintf("%s(%s, %.5g)", layer->shape.kind == SHAPE_POINTS ? "ST_Expand" : "ST_Buffer",
                    expression, 500 / crs.unit);
}

static const char *cure_for_kind(const Layer *layer)
{
    const Shape *shape = &layer->shape;
    const char *name = quote_identifier(layer->column.name);

    if (layer->role == ROLE_POINTS)
        return psprintf("For people as polygons use minpu_plan, which spreads them by area; or "
                        "swap the arguments: points come first. Only shapes that are small beside "
                        "the squares can stand as points, as in %s AS %s.",
                        applied(layer, "ST_PointOnSurface", ""), name);
    if (layer->role == ROLE_PEOPLE)
        return psprintf("Check the order of the arguments: people come first. Short lines can "
                        "stand as points, as in %s AS %s.",
                        applied(layer, "ST_PointOnSurface", ""), name);
    if (layer->role == ROLE_AREAS)
        return "Say how many metres a site reaches, as in radius => 500; or swap the arguments: "
               "people come first.";
    if (shape->has_arcs)
        return psprintf("Replace its arcs by straight edges, as in %s AS %s.",
                        applied(layer, "ST_CurveToLine", ""), name);
    if (shape->dimension == 2)
        return psprintf("Keep its polygons alone, as in %s AS %s.",
                        applied(layer, "ST_CollectionExtract", ", 3"), name);
    return psprintf("Use minpu_plan, which takes such sites and a radius; or swap the arguments: "
                    "points come first. For a "
                    "footprint that reaches 500 metres, pass a query with %s AS %s.",
                    layer_buffered(layer, name), name);
}

static char *present_value(const Layer *layer)
{
    return psprintf("column \"%s\" in %s", layer->column.name, source_row(layer->source));
}

static _Noreturn void reject_type(const Layer *layer, const Layer *other)
{
    const Layer *flat = layer->space.geodetic ? other : layer;

    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("column \"%s\" of %s is %s, but column \"%s\" of %s is %s", layer->column.name,
                   layer->source->argument, format_type_be(layer->column.type), other->column.name,
                   other->source->argument, format_type_be(other->column.type)),
            errhint("Cast %s to geography, which has geodesic edges and metres, as in %s AS %s.",
                    flat->source->argument, layer_as_geography(flat),
                    quote_identifier(flat->column.name)));
}

static const char *cure_for_srid(const Layer *layer, const Layer *other)
{
    int srid = layer->shape.srid;
    bool unlabelled = srid == 0 || other->space.srid == 0;
    const Layer *changed = other->space.srid == 0 ? other : layer;
    int wanted = other->space.srid == 0 ? srid : other->space.srid;

    return psprintf(
        unlabelled ? "If %s is in SRID %d, label it so, as in %s AS %s."
                   : "Bring %s to SRID %d, as in %s AS %s.",
        changed->source->argument, wanted,
        applied(changed, unlabelled ? "ST_SetSRID" : "ST_Transform", psprintf(", %d", wanted)),
        quote_identifier(changed->column.name));
}

void layer_demand_srid(const Layer *layer, const Layer *other)
{
    if (layer->shape.srid != other->space.srid)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s has SRID %d, but row " INT64_FORMAT " of %s has SRID %d",
                       present_value(layer), layer->shape.srid, other->first_row,
                       other->source->argument, other->space.srid),
                errhint("%s", cure_for_srid(layer, other)));
}

Datum geometry_parse(Call *call, Datum value, bool strokes_arcs, Shape *shape)
{
    shape_parse(call->arena, postgis_bytes(value), shape);
    if (shape->kind == SHAPE_OTHER && (strokes_arcs || !shape->has_arcs) &&
        (shape->has_curve_type || shape->has_facets)) {
        value = postgis_straighten(call->postgis, value);
        shape_parse(call->arena, postgis_bytes(value), shape);
    }
    return value;
}

static inline bool suits(Role role, const Shape *shape)
{
    switch (role) {
    case ROLE_POINTS:
        return shape->kind == SHAPE_POINTS;
    case ROLE_PEOPLE:
        return shape->kind == SHAPE_POINTS || shape->dimension == 2;
    case ROLE_ANY_SITE:
        return true;
    default:
        return shape->kind == SHAPE_POLYGONS;
    }
}

bool layer_parse(Layer *layer, Datum geometry)
{
    layer->given = PointerGetDatum(PG_DETOAST_DATUM_PACKED(geometry));
    layer->value = geometry_parse(layer->source->call, layer->given, layer->role >= ROLE_PEOPLE,
                                  &layer->shape);
    return layer->shape.kind != SHAPE_EMPTY;
}

void layer_pass_over(Layer *layer)
{
    if (layer->shape.kind > SHAPE_OTHER)
        return;
    if (box_is_empty(&layer->extent))
        layer->space.srid = layer->shape.srid;
    if (layer->shape.srid == layer->space.srid)
        box_extend(&layer->extent, &layer->shape.box);
}

void layer_accept(Layer *layer)
{
    const Shape *shape = &layer->shape;
    const Layer *match = layer->match;
    bool is_first = layer->first_row == 0;

    if (shape->kind > SHAPE_OTHER)
        geometry_check_sound(shape, present_value(layer));
    if (is_first) {
        layer->space.srid = shape->srid;
        layer->first_row = layer->source->n_rows;
    }
    if (!suits(layer->role, shape))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s holds a %s, not a %s", present_value(layer), shape_type_name(shape),
                       layer->role == ROLE_POINTS   ? "point"
                       : layer->role == ROLE_PEOPLE ? "point or a polygon"
                                                    : "polygon"),
                errhint("%s", cure_for_kind(layer)));
    if (is_first && match && match->first_row > 0) {
        if (layer->space.geodetic != match->space.geodetic)
            reject_type(layer, match);
        layer_demand_srid(layer, match);
    }
    if (shape->srid != layer->space.srid)
        layer_demand_srid(layer, layer);
    box_extend(&layer->extent, &shape->box);
}
