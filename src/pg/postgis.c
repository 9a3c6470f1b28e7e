#include "pg/postgis.h"

#include <math.h>

#include "access/genam.h"
#include "access/htup_details.h"
#include "access/table.h"
#include "access/xact.h"
#include "catalog/dependency.h"
#include "catalog/pg_extension.h"
#include "catalog/pg_namespace.h"
#include "catalog/pg_proc.h"
#include "catalog/pg_type.h"
#include "commands/extension.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/memutils.h"
#include "utils/resowner.h"
#include "utils/syscache.h"

enum {
    WKB_POINT = 1,
    WKB_LINE = 2,
    WKB_POLYGON = 3,
    TRANSFORM_BATCH = 4096,
    TRIAL_BATCH = 1024,
};

typedef enum Routine {
    MAKE_POINT,
    SET_SRID,
    MAKE_ENVELOPE,
    TO_GEOGRAPHY,
    TO_GEOMETRY,
    INTERSECTS,
    CENTROID,
    WITHIN,
    VALIDITY,
    MAKE_VALID,
    COLLECT,
    GEODETIC_WITHIN,
    FROM_WKB,
    EXTRACT,
    FORCE_SIMPLE,
    TRANSFORM,
    GEODETIC_INTERSECTS,
    GEODETIC_CENTROID,
    GEODETIC_DISTANCE,
    N_ROUTINES,
} Routine;

/* Arguments are g for geometry, a for an array of it, G for geography, f for float8, i for int4, B
 * for bytea and b for boolean. */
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
    [WITHIN] = {"st_dwithin", "ggf"},
    [VALIDITY] = {"st_isvalidreason", "g"},
    [MAKE_VALID] = {"st_makevalid", "g"},
    [COLLECT] = {"st_collect", "a"},
    [GEODETIC_WITHIN] = {"st_dwithin", "GGfb"},
    [FROM_WKB] = {"geometry", "B"},
    [EXTRACT] = {"st_collectionextract", "gi"},
    [FORCE_SIMPLE] = {"st_forcesfs", "g"},
    [TRANSFORM] = {"st_transform", "gi"},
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

Oid postgis_geometry_type(const Postgis *postgis)
{
    return postgis->geometry;
}

bool postgis_is_raster(const Postgis *postgis, Oid type)
{
    return OidIsValid(type) && type == find_type(postgis->schema, "raster") &&
           OidIsValid(getExtensionOfObject(TypeRelationId, type));
}

bool postgis_is_geography(const Postgis *postgis, Oid type)
{
    return type == postgis->geography;
}

static Oid type_of_code(const Postgis *postgis, char code)
{
    switch (code) {
    case 'g':
        return postgis->geometry;
    case 'a':
        return get_array_type(postgis->geometry);
    case 'G':
        return postgis->geography;
    case 'f':
        return FLOAT8OID;
    case 'B':
        return BYTEAOID;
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
        types[count++] = type_of_code(postgis, *code);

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

static Datum place_in(Postgis *postgis, Space space, Datum geometry)
{
    geometry = FunctionCall2(routine(postgis, SET_SRID), geometry, Int32GetDatum(space.srid));
    return space.geodetic ? FunctionCall1(routine(postgis, TO_GEOGRAPHY), geometry) : geometry;
}

static Datum make_point(Postgis *postgis, Space space, Vertex at)
{
    return place_in(
        postgis, space,
        FunctionCall2(routine(postgis, MAKE_POINT), Float8GetDatum(at.x), Float8GetDatum(at.y)));
}

/* From well-known binary in this machine's byte order: the words of its header, then vertices. */
static Datum make_shape(Postgis *postgis, Space space, const uint32 *words, int n_words,
                        const Vertex *vertices, int count)
{
    const uint16 one = 1;
    StringInfoData wkb;

    initStringInfo(&wkb);
    appendStringInfoSpaces(&wkb, VARHDRSZ);
    appendBinaryStringInfo(&wkb, (const char *)&one, 1);
    appendBinaryStringInfo(&wkb, (const char *)words, n_words * (int)sizeof *words);
    appendBinaryStringInfo(&wkb, (const char *)vertices, count * (int)sizeof *vertices);
    SET_VARSIZE(wkb.data, wkb.len);
    return place_in(postgis, space,
                    FunctionCall1(routine(postgis, FROM_WKB), PointerGetDatum(wkb.data)));
}

Bytes postgis_bytes(Datum value)
{
    const char *stored = DatumGetPointer(value);

    return (Bytes){(const unsigned char *)VARDATA_ANY(stored), VARSIZE_ANY_EXHDR(stored)};
}

/* ST_DWithin, or ST_Intersects for a distance of 0, in the scratch context. */
static bool test_within(Postgis *postgis, Space space, Datum shape, Datum other, double distance)
{
    static const Routine TESTS[2][2] = {{INTERSECTS, WITHIN},
                                        {GEODETIC_INTERSECTS, GEODETIC_WITHIN}};
    FmgrInfo test;

    /*
     * PostGIS changes algorithm when a shape comes twice in a row, and the two can disagree on an
     * edge. A fresh cache for each call keeps the order of the rows out of the answer.
     */
    fmgr_info_copy(&test, routine(postgis, TESTS[space.geodetic][distance > 0]), postgis->scratch);
    if (distance == 0)
        return DatumGetBool(FunctionCall2(&test, shape, other));
    if (space.geodetic)
        return DatumGetBool(
            FunctionCall4(&test, shape, other, Float8GetDatum(distance), BoolGetDatum(true)));
    return DatumGetBool(FunctionCall3(&test, shape, other, Float8GetDatum(distance)));
}

bool postgis_within(Postgis *postgis, Space space, Datum shape, Vertex point, double distance)
{
    MemoryContext outer = MemoryContextSwitchTo(postgis->scratch);
    bool result = test_within(postgis, space, shape, make_point(postgis, space, point), distance);

    MemoryContextSwitchTo(outer);
    MemoryContextReset(postgis->scratch);
    return result;
}

bool postgis_shapes_within(Postgis *postgis, Space space, Datum shape, Datum other, double distance)
{
    MemoryContext outer = MemoryContextSwitchTo(postgis->scratch);
    bool result = test_within(postgis, space, shape, other, distance);

    MemoryContextSwitchTo(outer);
    MemoryContextReset(postgis->scratch);
    return result;
}

Datum postgis_centroid(Postgis *postgis, Space space, Datum value, const Shape *shape)
{
    if (!space.geodetic)
        return FunctionCall1(routine(postgis, CENTROID), value);
    /* PostGIS has no centroid for a geography collection. As in the plane, the highest parts count.
     */
    if (shape_is_collection(shape))
        value = place_in(postgis, space,
                         FunctionCall2(routine(postgis, EXTRACT),
                                       postgis_as_geometry(postgis, space, value),
                                       Int32GetDatum(shape->dimension + 1)));
    return FunctionCall2(routine(postgis, GEODETIC_CENTROID), value, BoolGetDatum(true));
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

Spheroid postgis_spheroid(Postgis *postgis, int srid)
{
    const double step = 0.01; /* degrees: short enough for the meridian's curvature not to change */
    Space space = {true, srid};
    double east = postgis_distance(postgis, space, (Vertex){0, 0}, (Vertex){step, 0});
    double north = postgis_distance(postgis, space, (Vertex){0, 0}, (Vertex){0, step});

    return (Spheroid){east / (step * DEGREE), 1 - north / east};
}

Datum postgis_straighten(Postgis *postgis, Datum geometry)
{
    return FunctionCall1(routine(postgis, FORCE_SIMPLE), geometry);
}

Datum postgis_convert(Postgis *postgis, Space from, Space to, Datum shape)
{
    shape = postgis_as_geometry(postgis, from, shape);
    if (from.srid != to.srid)
        shape = FunctionCall2(routine(postgis, TRANSFORM), shape, Int32GetDatum(to.srid));
    return to.geodetic ? FunctionCall1(routine(postgis, TO_GEOGRAPHY), shape) : shape;
}

Datum postgis_mend(Postgis *postgis, Datum geometry)
{
    /* ST_IsValid would print a notice for each invalid one. */
    if (strcmp(TextDatumGetCString(FunctionCall1(routine(postgis, VALIDITY), geometry)),
               "Valid Geometry") == 0)
        return geometry;
    return FunctionCall1(routine(postgis, MAKE_VALID), geometry);
}

Datum postgis_collect(Postgis *postgis, Datum *geometries, int count)
{
    return FunctionCall1(routine(postgis, COLLECT),
                         PointerGetDatum(construct_array(geometries, count, postgis->geometry, -1,
                                                         false, TYPALIGN_DOUBLE)));
}

Datum postgis_polygon(Postgis *postgis, Space space, const Vertex *ring, int count)
{
    const uint32 header[] = {WKB_POLYGON, 1, count};

    return make_shape(postgis, space, header, lengthof(header), ring, count);
}

void postgis_transform(Postgis *postgis, int from_srid, int to_srid, Vertex *vertices, int count)
{
    for (int done = 0; done < count && from_srid != to_srid; done += TRANSFORM_BATCH) {
        int size = Min(count - done, TRANSFORM_BATCH);
        const uint32 header[] = {size > 1 ? WKB_LINE : WKB_POINT, size};
        MemoryContext outer = MemoryContextSwitchTo(postgis->scratch);
        Datum line = make_shape(postgis, (Space){false, from_srid}, header, size > 1 ? 2 : 1,
                                vertices + done, size);
        Bytes moved =
            postgis_bytes(FunctionCall2(routine(postgis, TRANSFORM), line, Int32GetDatum(to_srid)));

        /* A stored line or point ends with its coordinates. */
        memcpy(vertices + done, moved.data + moved.size - size * sizeof(Vertex),
               size * sizeof(Vertex));
        MemoryContextSwitchTo(outer);
        MemoryContextReset(postgis->scratch);
        CHECK_FOR_INTERRUPTS();
    }
}

/* Runs a step in a subtransaction. False if it raised an error, or none can be begun. */
static bool succeeds(void (*step)(void *), void *argument)
{
    MemoryContext context = CurrentMemoryContext;
    ResourceOwner owner = CurrentResourceOwner;
    volatile bool done = false;

    if (IsInParallelMode())
        return false;
    BeginInternalSubTransaction(NULL);
    MemoryContextSwitchTo(context);
    PG_TRY();
    {
        step(argument);
        ReleaseCurrentSubTransaction();
        done = true;
    }
    PG_CATCH();
    {
        MemoryContextSwitchTo(context);

        ErrorData *error = CopyErrorData();
        int category = ERRCODE_TO_CATEGORY(error->sqlerrcode);

        FlushErrorState();
        RollbackAndReleaseCurrentSubTransaction();
        if (category == ERRCODE_OPERATOR_INTERVENTION || category == ERRCODE_INSUFFICIENT_RESOURCES)
            ReThrowError(error);
        FreeErrorData(error);
    }
    PG_END_TRY();
    MemoryContextSwitchTo(context);
    CurrentResourceOwner = owner;
    return done;
}

typedef struct Trial {
    Postgis *postgis;
    int from_srid, to_srid;
    Vertex *vertices;
    int count;
} Trial;

static void try_transform(void *argument)
{
    const Trial *trial = argument;

    postgis_transform(trial->postgis, trial->from_srid, trial->to_srid, trial->vertices,
                      trial->count);
}

bool postgis_try_transform(Postgis *postgis, int from_srid, int to_srid, Vertex *vertices,
                           int count)
{
    bool done = succeeds(try_transform, &(Trial){postgis, from_srid, to_srid, vertices, count});

    for (int i = 0; i < count && done; i++)
        done = fabs(vertices[i].x) <= MAX_COORDINATE && fabs(vertices[i].y) <= MAX_COORDINATE;
    return done;
}

void postgis_transform_where_possible(Postgis *postgis, int from_srid, int to_srid,
                                      Vertex *vertices, int count)
{
    Vertex given[TRIAL_BATCH];

    for (int first = 0; first < count; first += TRIAL_BATCH) {
        int size = Min(count - first, TRIAL_BATCH);
        Vertex *moved = vertices + first;

        memcpy(given, moved, size * sizeof(Vertex));
        if (postgis_try_transform(postgis, from_srid, to_srid, moved, size))
            continue;
        for (int i = 0; i < size; i++)
            moved[i] = postgis_try_transform(postgis, from_srid, to_srid, &given[i], 1)
                           ? given[i]
                           : (Vertex){NAN, NAN};
    }
}

static void try_geography(void *argument)
{
    const Trial *trial = argument;

    make_point(trial->postgis, (Space){true, trial->from_srid}, (Vertex){0, 0});
}

bool postgis_has_geography(Postgis *postgis, int srid)
{
    return succeeds(try_geography, &(Trial){.postgis = postgis, .from_srid = srid});
}

Oid postgis_schema(const Postgis *postgis)
{
    return postgis->schema;
}

const char *postgis_schema_name(const Postgis *postgis)
{
    return quote_identifier(get_namespace_name(postgis->schema));
}

bool postgis_is_usable(const Postgis *postgis)
{
#if PG_VERSION_NUM >= 160000
    return object_aclcheck(NamespaceRelationId, postgis->schema, GetUserId(), ACL_USAGE) ==
           ACLCHECK_OK;
#else
    return pg_namespace_aclcheck(postgis->schema, GetUserId(), ACL_USAGE) == ACLCHECK_OK;
#endif
}
