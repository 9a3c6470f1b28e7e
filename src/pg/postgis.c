#include "pg/postgis.h"

#include <math.h>

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "catalog/dependency.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "executor/spi.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/syscache.h"

typedef enum Routine {
    MAKE_POINT,
    SET_SRID,
    MAKE_ENVELOPE,
    TO_GEOGRAPHY,
    TO_GEOMETRY,
    INTERSECTS,
    CENTROID,
    GEODETIC_INTERSECTS,
    GEODETIC_CENTROID,
    GEODETIC_DISTANCE,
    N_ROUTINES,
} Routine;

/* Arguments are g for geometry, G for geography, f for float8, i for int4 and b for boolean. */
static const struct {
    const char *name, *arguments;
} SIGNATURES[N_ROUTINES] = {
    [MAKE_POINT] = {"st_makepoint", "ff"},
    [SET_SRID] = {"st_setsrid", "gi"},
    [MAKE_ENVELOPE] = {"st_makeenvelope", "ffffi"},
    [TO_GEOGRAPHY] = {"geography", "g"},
    [TO_GEOMETRY] = {"geometry", "G"},
    [INTERSECTS] = {"st_intersects", "gg"},
    [CENTROID] = {"st_centroid", "g"},
    [GEODETIC_INTERSECTS] = {"st_intersects", "GG"},
    [GEODETIC_CENTROID] = {"st_centroid", "Gb"},
    [GEODETIC_DISTANCE] = {"st_distance", "GGb"},
};

struct Postgis {
    MemoryContext context;
    MemoryContext scratch; /* for calls that return a scalar */
    Oid extension, schema;
    Oid geometry, geography;
    FmgrInfo routines[N_ROUTINES]; /* each looked up at its first use */
};

static Oid extension_schema(Oid extension)
{
#if PG_VERSION_NUM >= 160000
    return get_extension_schema(extension);
#else
    Relation catalog = table_open(ExtensionRelationId, AccessShareLock);
    SysScanDesc scan = systable_beginscan(catalog, InvalidOid, false, NULL, 0, NULL);
    Oid schema = InvalidOid;

    for (HeapTuple row = systable_getnext(scan); row; row = systable_getnext(scan)) {
        Form_pg_extension entry = (Form_pg_extension)GETSTRUCT(row);

        if (entry->oid == extension)
            schema = entry->extnamespace;
    }
    systable_endscan(scan);
    table_close(catalog, AccessShareLock);
    return schema;
#endif
}

static Oid find_type(Oid schema, const char *name)
{
    return GetSysCacheOid2(TYPENAMENSP, Anum_pg_type_oid, CStringGetDatum(name),
                           ObjectIdGetDatum(schema));
}

Postgis *postgis_locate(void)
{
    Postgis *postgis = palloc0(sizeof(Postgis));

    postgis->context = CurrentMemoryContext;
    postgis->scratch =
        AllocSetContextCreate(CurrentMemoryContext, "minpu PostGIS", ALLOCSET_DEFAULT_SIZES);
    postgis->extension = get_extension_oid("postgis", false);
    postgis->schema = extension_schema(postgis->extension);
    postgis->geometry = find_type(postgis->schema, "geometry");
    postgis->geography = find_type(postgis->schema, "geography");
    return postgis;
}

bool postgis_is_geometry(const Postgis *postgis, Oid type)
{
    return type == postgis->geometry;
}

bool postgis_is_geography(const Postgis *postgis, Oid type)
{
    return type == postgis->geography;
}

static Oid argument_type(const Postgis *postgis, char code)
{
    switch (code) {
    case 'g':
        return postgis->geometry;
    case 'G':
        return postgis->geography;
    case 'f':
        return FLOAT8OID;
    case 'i':
        return INT4OID;
    default:
        return BOOLOID;
    }
}

static FmgrInfo *routine(Postgis *postgis, Routine which)
{
    FmgrInfo *info = &postgis->routines[which];
    const char *name = SIGNATURES[which].name;
    Oid types[FUNC_MAX_ARGS];
    int count = 0;

    if (OidIsValid(info->fn_oid))
        return info;
    for (const char *code = SIGNATURES[which].arguments; *code; code++)
        types[count++] = argument_type(postgis, *code);

    Oid function = GetSysCacheOid3(PROCNAMEARGSNSP, Anum_pg_proc_oid, CStringGetDatum(name),
                                   PointerGetDatum(buildoidvector(types, count)),
                                   ObjectIdGetDatum(postgis->schema));

    if (!OidIsValid(function) ||
        getExtensionOfObject(ProcedureRelationId, function) != postgis->extension)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_FUNCTION),
                errmsg("PostGIS has no function %s of the expected form", name),
                errhint("minpu needs PostGIS 3."));
    fmgr_info_cxt(function, info, postgis->context);
    return info;
}

static Datum make_point(Postgis *postgis, Space space, Vertex at)
{
    Datum point =
        FunctionCall2(routine(postgis, MAKE_POINT), Float8GetDatum(at.x), Float8GetDatum(at.y));

    point = FunctionCall2(routine(postgis, SET_SRID), point, Int32GetDatum(space.srid));
    return space.geodetic ? FunctionCall1(routine(postgis, TO_GEOGRAPHY), point) : point;
}

Bytes postgis_bytes(const struct varlena *value)
{
    return (Bytes){(const unsigned char *)VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

bool postgis_intersects(Postgis *postgis, Space space, Datum shape, Vertex point)
{
    FmgrInfo intersects;

    /*
     * PostGIS changes algorithm when a shape comes twice in a row, and the two can disagree on an
     * edge. A fresh cache for each call keeps the order of the rows out of the answer.
     */
    fmgr_info_copy(&intersects, routine(postgis, space.geodetic ? GEODETIC_INTERSECTS : INTERSECTS),
                   postgis->scratch);

    MemoryContext outer = MemoryContextSwitchTo(postgis->scratch);
    bool result =
        DatumGetBool(FunctionCall2(&intersects, shape, make_point(postgis, space, point)));

    MemoryContextSwitchTo(outer);
    MemoryContextReset(postgis->scratch);
    return result;
}

Datum postgis_centroid(Postgis *postgis, Space space, Datum shape)
{
    if (space.geodetic)
        return FunctionCall2(routine(postgis, GEODETIC_CENTROID), shape, BoolGetDatum(true));
    return FunctionCall1(routine(postgis, CENTROID), shape);
}

double postgis_distance(Postgis *postgis, Space space, Vertex from, Vertex to)
{
    double dx = to.x - from.x;
    double dy = to.y - from.y;

    /* ST_Distance's own arithmetic, without its cost: a lattice is full of borderline pairs. */
    if (!space.geodetic)
        return sqrt(dx * dx + dy * dy);

    MemoryContext outer = MemoryContextSwitchTo(postgis->scratch);
    double result = DatumGetFloat8(
        FunctionCall3(routine(postgis, GEODETIC_DISTANCE), make_point(postgis, space, from),
                      make_point(postgis, space, to), BoolGetDatum(true)));

    MemoryContextSwitchTo(outer);
    MemoryContextReset(postgis->scratch);
    return result;
}

Datum postgis_as_geometry(Postgis *postgis, Space space, Datum shape)
{
    return space.geodetic ? FunctionCall1(routine(postgis, TO_GEOMETRY), shape) : shape;
}

Datum postgis_square(Postgis *postgis, int srid, Vertex centre, double side)
{
    double half = side / 2;

    return FunctionCall5(routine(postgis, MAKE_ENVELOPE), Float8GetDatum(centre.x - half),
                         Float8GetDatum(centre.y - half), Float8GetDatum(centre.x + half),
                         Float8GetDatum(centre.y + half), Int32GetDatum(srid));
}

bool postgis_in_degrees(const Postgis *postgis, int srid)
{
    Oid table = get_relname_relid("spatial_ref_sys", postgis->schema);

    if (!OidIsValid(table) || pg_class_aclcheck(table, GetUserId(), ACL_SELECT) != ACLCHECK_OK)
        return false;

    char *query = psprintf("SELECT FROM %s.spatial_ref_sys WHERE srid OPERATOR(pg_catalog.=) %d "
                           "AND srtext::pg_catalog.text OPERATOR(pg_catalog.~~) 'GEOG%%'",
                           quote_identifier(get_namespace_name(postgis->schema)), srid);

    SPI_connect();

    bool found = SPI_execute(query, true, 1) == SPI_OK_SELECT && SPI_processed > 0;

    SPI_finish();
    return found;
}
