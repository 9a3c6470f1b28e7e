#include "pg/read/columns.h"

#include <math.h>

#include "access/sysattr.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_type.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/numeric.h"

#include "pg/postgis.h"

Column column_at(Source *source, int index)
{
    if (index == NO_COLUMN)
        return (Column){.place = NO_COLUMN};

    Form_pg_attribute attribute = TupleDescAttr(source->columns, index);

    return (Column){source_want(source, index), index, NameStr(attribute->attname),
                    getBaseType(attribute->atttypid), attribute->attcollation};
}

Column column_named(Source *source, const char *name)
{
    int found = NO_COLUMN;

    for (int i = 0; i < source->columns->natts; i++) {
        Form_pg_attribute attribute = TupleDescAttr(source->columns, i);

        if (attribute->attisdropped || pg_strcasecmp(NameStr(attribute->attname), name) != 0)
            continue;
        if (found != NO_COLUMN)
            ereport(
                ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
                errmsg("%s has more than one column named \"%s\"", source->argument, name),
                errhint("Names match in any letter case. Pass a query that selects one of them."));
        found = i;
    }
    return column_at(source, found);
}

/* SQL that turns the column into the type wanted. */
static const char *conversion(const Column *column, Oid wanted)
{
    const char *name = quote_identifier(column->name);
    bool is_json = column->type == JSONOID || column->type == JSONBOID;
    Oid function = InvalidOid;

    if (wanted == TEXTARRAYOID && is_json)
        return psprintf("ARRAY(SELECT jsonb_array_elements_text(%s::jsonb))", name);
    if (wanted == TEXTARRAYOID && TypeCategory(column->type) == TYPCATEGORY_STRING)
        return psprintf("string_to_array(translate(%s, '{} ', ''), ',')", name);
    if (wanted == TEXTARRAYOID)
        return psprintf("ARRAY[%s]", name);
    if (wanted == NUMERICOID && column->type == BOOLOID)
        return psprintf("%s::integer", name);
    if (is_json && wanted != NUMERICOID && wanted != BOOLOID)
        return psprintf("ST_GeomFromGeoJSON(%s)", name);
    if (is_json)
        return psprintf("(%s #>> '{}')::%s", name, format_type_be(wanted));
    if (find_coercion_pathway(wanted, column->type, COERCION_EXPLICIT, &function) ==
        COERCION_PATH_NONE)
        return psprintf("%s::text::%s", name, format_type_be(wanted));
    return psprintf("%s::%s", name, format_type_be(wanted));
}

void column_reject_type(const Source *source, const Column *column, const char *kind, Oid wanted)
{
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("column \"%s\" of %s is %s, not %s", column->name, source->argument,
                   format_type_be(column->type), kind),
            errhint("Pass a query that casts it, as in %s AS %s.", conversion(column, wanted),
                    quote_identifier(column->name)));
}

void column_demand_geometry(const Source *source)
{
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
            errmsg("%s has no geometry column", source->argument),
            errhint("Pass a table or query with a geometry or geography column, best named geom."));
}

static bool is_spatial(const Source *source, Oid type)
{
    const Postgis *postgis = source->call->postgis;

    return type == postgis_geometry_type(postgis) || postgis_is_geography(postgis, type);
}

Column column_of_geometry(Source *source)
{
    Column column = column_named(source, "geom");

    if (column_exists(&column)) {
        if (!is_spatial(source, column.type))
            column_reject_type(source, &column, "geometry or geography",
                               postgis_geometry_type(source->call->postgis));
        return column;
    }
    for (int i = 0; i < source->columns->natts; i++) {
        Form_pg_attribute attribute = TupleDescAttr(source->columns, i);

        if (attribute->attisdropped || !is_spatial(source, getBaseType(attribute->atttypid)))
            continue;
        if (column_exists(&column))
            ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
                    errmsg("%s has geometry columns \"%s\" and \"%s\", and none named geom",
                           source->argument, column.name, NameStr(attribute->attname)),
                    errhint("Pass a query that names the one to use, as in %s AS geom.",
                            quote_identifier(column.name)));
        column = column_at(source, i);
    }
    return column;
}

bool column_is_key(const Source *source, int index)
{
    Oid table = InvalidOid;
    Oid constraint = InvalidOid;
    AttrNumber number = 0;
    int member = 0;

    return source_origin(source, index, &table, &number) &&
           bms_get_singleton_member(get_primary_key_attnos(table, true, &constraint), &member) &&
           member + FirstLowInvalidHeapAttributeNumber == number;
}

Column column_of_numbers(Source *source, const char *name)
{
    Column column = column_named(source, name);

    if (column_exists(&column) && !type_is_numeric(column.type))
        column_reject_type(source, &column, "a number", NUMERICOID);
    return column;
}

void type_find_output(const Call *call, Oid type, FmgrInfo *output)
{
    Oid function = InvalidOid;
    bool is_varlena = false;

    getTypeOutputInfo(type, &function, &is_varlena);
    fmgr_info_cxt(function, output, call->context);
}

bool type_is_numeric(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID || type == FLOAT4OID ||
           type == FLOAT8OID || type == NUMERICOID;
}

double number_as_double(Oid type, Datum value)
{
    switch (type) {
    case INT2OID:
        return DatumGetInt16(value);
    case INT4OID:
        return DatumGetInt32(value);
    case INT8OID:
        return (double)DatumGetInt64(value);
    case FLOAT4OID:
        return DatumGetFloat4(value);
    case FLOAT8OID:
        return DatumGetFloat8(value);
    default:
        return DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, value));
    }
}

static int compare_numeric(Datum value, int64 whole)
{
    return DatumGetInt32(
        DirectFunctionCall2(numeric_cmp, value, NumericGetDatum(int64_to_numeric(whole))));
}

bool number_as_whole(Oid type, Datum value, int64 *whole)
{
    if (type == INT8OID) {
        *whole = DatumGetInt64(value);
        return true;
    }
    if (type == NUMERICOID) {
        if (compare_numeric(value, PG_INT64_MIN) < 0 || compare_numeric(value, PG_INT64_MAX) > 0)
            return false;
        *whole = DatumGetInt64(DirectFunctionCall1(numeric_int8, value));
        return compare_numeric(value, *whole) == 0;
    }

    double number = type_is_numeric(type) ? number_as_double(type, value) : NAN;

    if (!(number >= -0x1p63 && number < 0x1p63))
        return false;
    *whole = (int64)number;
    return (double)*whole == number;
}
