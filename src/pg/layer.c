#include "pg/geometry.h"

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

static const char *cure_for(const Shape *shape, ShapeKind wanted)
{
    if (wanted == SHAPE_POINTS)
        return "Use ST_PointOnSurface(geom) AS geom, or swap the arguments: points come first.";
    if (shape->kind == SHAPE_POINTS)
        return "Make squares with ST_Expand(geom, half_side) AS geom, or swap the arguments: "
               "points come first.";
    return "Make polygons with ST_Buffer, ST_CurveToLine or ST_CollectionExtract.";
}

static void reject(const GeometryReader *reader, const Source *source, const Column *column,
                   ShapeKind kind)
{
    const Shape *shape = &reader->shape;
    char *where = psprintf("column \"%s\" in row " INT64_FORMAT " of %s", column->name,
                           source->n_rows, source->argument);

    geometry_check_sound(shape, where);
    if (kind != SHAPE_OTHER && shape->kind != kind)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s holds a %s, not a %s", where, shape_type_name(shape),
                       kind == SHAPE_POINTS ? "point" : "polygon"),
                errhint("%s", cure_for(shape, kind)));
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s has SRID %d, but row " INT64_FORMAT " of %s has SRID %d", where, shape->srid,
                   reader->first_row, reader->first_argument, reader->space.srid),
            shape->srid == 0 || reader->space.srid == 0
                ? errhint("Label the geometries that have no SRID with ST_SetSRID.")
                : errhint("Bring all geometries to one SRID with ST_Transform."));
}

bool geometry_read(GeometryReader *reader, const Source *source, const Column *column,
                   const Datum *values, const bool *nulls, ShapeKind kind)
{
    Shape *shape = &reader->shape;

    if (nulls[column->place])
        return false;
    reader->bytes = postgis_bytes(PG_DETOAST_DATUM_PACKED(values[column->place]));
    shape_parse(reader->call->arena, reader->bytes, shape);
    if (shape->kind == SHAPE_EMPTY)
        return false;
    if (!reader->first_argument) {
        reader->space.srid = shape->srid;
        reader->first_argument = source->argument;
        reader->first_row = source->n_rows;
    }
    if (shape->kind > SHAPE_OTHER || (kind != SHAPE_OTHER && shape->kind != kind) ||
        shape->srid != reader->space.srid)
        reject(reader, source, column, kind);
    return true;
}
