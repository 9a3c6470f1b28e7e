#include "pg/read/columns.h"

#include "access/sysattr.h"
#include "catalog/pg_collation.h"
#include "catalog/pg_constraint.h"
#include "catalog/pg_type.h"
#include "common/string.h"
#include "lib/stringinfo.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/formatting.h"
#include "utils/lsyscache.h"

#include "pg/postgis.h"

Column column_at(Source *source, int index)
{
    if (index == NO_COLUMN)
        return (Column){.place = NO_COLUMN};

    Form_pg_attribute attribute = TupleDescAttr(source->columns, index);

    return (Column){source_want(source, index), index, NameStr(attribute->attname),
                    getBaseType(attribute->atttypid), attribute->attcollation};
}

/* Letters beyond ASCII have cases too. */
static bool same_name(const char *a, const char *b)
{
    return pg_strcasecmp(a, b) == 0 ||
           (!pg_is_ascii(a) &&
            strcmp(str_tolower(a, strlen(a), DEFAULT_COLLATION_OID),
                   str_tolower(b, strlen(b), DEFAULT_COLLATION_OID)) == 0 &&
            !pg_is_ascii(b));
}

Column column_named(Source *source, const char *name)
{
    int found = NO_COLUMN;

    for (int i = 0; i < source->columns->natts; i++) {
        Form_pg_attribute attribute = TupleDescAttr(source->columns, i);

        if (attribute->attisdropped || !same_name(NameStr(attribute->attname), name))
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

static const char *list_columns(const Source *source)
{
    StringInfoData names;

    initStringInfo(&names);
    for (int i = 0; i < source->columns->natts; i++)
        if (!TupleDescAttr(source->columns, i)->attisdropped)
            appendStringInfo(&names, "%s\"%s\"", names.len > 0 ? ", " : "",
                             NameStr(TupleDescAttr(source->columns, i)->attname));
    return names.data;
}

Column column_chosen(Source *source, const char *argument, const char *name, const char *usual)
{
    int exact = NO_COLUMN;
    int n_exact = 0;

    if (!name)
        return usual ? column_named(source, usual) : column_at(source, NO_COLUMN);
    for (int i = 0; i < source->columns->natts; i++) {
        if (!TupleDescAttr(source->columns, i)->attisdropped &&
            strcmp(NameStr(TupleDescAttr(source->columns, i)->attname), name) == 0) {
            exact = i;
            n_exact++;
        }
    }

    Column column = n_exact == 1 ? column_at(source, exact) : column_named(source, name);

    if (!column_exists(&column))
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("%s has no column \"%s\", given as %s", source->argument, name, argument),
                errhint("Its columns are %s.", list_columns(source)));
    return column;
}

Column column_of_raster(Source *source)
{
    int found = NO_COLUMN;

    for (int i = 0; i < source->columns->natts; i++) {
        Form_pg_attribute attribute = TupleDescAttr(source->columns, i);

        if (attribute->attisdropped)
            continue;
        if (postgis_is_raster(source->call->postgis, getBaseType(attribute->atttypid))) {
            if (found != NO_COLUMN)
                ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
                        errmsg("%s has more than one raster column", source->argument),
                        errhint("Pass a query that selects one of them."));
            found = i;
        } else if (same_name(NameStr(attribute->attname), "geom")) {
            return column_at(source, NO_COLUMN);
        }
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

void type_find_output(const Call *call, Oid type, FmgrInfo *output)
{
    Oid function = InvalidOid;
    bool is_varlena = false;

    getTypeOutputInfo(type, &function, &is_varlena);
    fmgr_info_cxt(function, output, call->context);
}
