#include "pg/measure/narrowing.h"

#include <float.h>

#include "access/relation.h"
#include "lib/stringinfo.h"
#include "miscadmin.h"
#include "storage/bufmgr.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"
#include "utils/rel.h"

static const double SMALL_SCAN = 500; /* in the planner's costs: some ten thousand rows */

enum {
    PROBED_PAGES = 16,
};

typedef struct Condition {
    StringInfoData text;
    const char *gis;   /* PostGIS's schema */
    const char *place; /* a row's geometry or geography, of exactly that type */
    int srid;
} Condition;

static const char *float8_sql(double number)
{
    return psprintf("'%.17g'::pg_catalog.float8", number);
}

static void add_term(Condition *condition, const char *term)
{
    appendStringInfo(&condition->text, "%s%s", condition->text.len > 0 ? " OR " : "", term);
}

static void add_box(Condition *condition, Box box, double shift)
{
    add_term(condition,
             psprintf("%s OPERATOR(%s.&&) %s.ST_MakeEnvelope(%s, %s, %s, %s, %d)", condition->place,
                      condition->gis, condition->gis, float8_sql(box.min_x + shift),
                      float8_sql(box.min_y), float8_sql(box.max_x + shift), float8_sql(box.max_y),
                      condition->srid));
}

static void add_geometry_boxes(Condition *condition, Box box, double turn, const Crs *crs)
{
    double near_antimeridian = turn * 150 / 360;

    if (turn > 0 && (box.min_x < -near_antimeridian || box.max_x > near_antimeridian))
        box = (Box){-turn, box.min_y, 1.5 * turn, box.max_y};
    else if (turn > 0 && box.min_x < 0) /* for longitudes from 0 to 360 */
        add_box(condition, box, turn);
    add_box(condition, box, 0);
    /* Rows that would be near but for the zone before their easting are worth a warning. */
    if (crs->utm_zone > 0)
        add_box(condition, box, crs->utm_zone * 1e6);
}

/* Geography's boxes are in three dimensions, so the vicinity becomes a ball. False if it is too
 * large. */
static bool add_geography_box(Condition *condition, Box box)
{
    const double greatest_radius = 6.4e6;
    const char *gis = condition->gis;
    double half_way =
        (box.max_x - box.min_x + box.max_y - box.min_y) / 2; /* in degrees, to any corner */

    if (half_way > 60 || fabs(box.min_y + box.max_y) > 180)
        return false;
    add_term(condition,
             psprintf("%s OPERATOR(%s.&&) "
                      "%s._ST_Expand(%s.geography(%s.ST_SetSRID(%s.ST_MakePoint(%s, %s), %d)), %s)",
                      condition->place, gis, gis, gis, gis, gis,
                      float8_sql(remainder((box.min_x + box.max_x) / 2, 360)),
                      float8_sql((box.min_y + box.max_y) / 2), condition->srid,
                      float8_sql(half_way * DEGREE * greatest_radius + 1)));
    return true;
}

static bool add_part(Condition *condition, const Layer *people, Box box, double turn,
                     const Crs *crs)
{
    if (box_is_empty(&box))
        return true;
    if (!(box.max_x - box.min_x < FLT_MAX && box.max_y - box.min_y < FLT_MAX &&
          fabs(box.min_x) + fabs(box.min_y) < FLT_MAX))
        return false;
    if (people->space.geodetic)
        return crs->unit == 1 && add_geography_box(condition, box);
    add_geometry_boxes(condition, box, turn, crs);
    return true;
}

/* The SRID that a column's type fixes, or 0. PostGIS keeps it in bits 8 to 27 of the modifier. */
static int fixed_srid(const Layer *layer)
{
    Form_pg_attribute attribute = TupleDescAttr(layer->source->columns, layer->column.index);
    int32 modifier = attribute->atttypmod;

    getBaseTypeAndTypmod(attribute->atttypid, &modifier);
    return modifier < 0 || modifier & 1 << 28 ? 0 : modifier >> 8 & 0xfffff;
}

/* The pages of a table that has an index and that this role may read whole; or else 0. */
static BlockNumber indexed_pages(Oid table)
{
    Relation relation = relation_open(table, AccessShareLock);
    char kind = relation->rd_rel->relkind;
    bool suits = (kind == RELKIND_RELATION || kind == RELKIND_MATVIEW) &&
                 relation->rd_rel->relhasindex && !relation->rd_rel->relhassubclass &&
                 pg_class_aclcheck(table, GetUserId(), ACL_SELECT) == ACLCHECK_OK;
    BlockNumber pages = suits ? RelationGetNumberOfBlocks(relation) : 0;

    relation_close(relation, NoLock);
    return pages;
}

/* No type fixes a raster's SRID. This is the one on which rows from all over a large table agree,
 * or 0. */
static int probed_srid(const Layer *layer, const char *gis)
{
    Oid table = InvalidOid;
    AttrNumber column = 0;
    BlockNumber pages = source_origin(layer->source, layer->column.index, &table, &column)
                            ? indexed_pages(table)
                            : 0;
    StringInfoData rows;
    int srid = 0;

    if (pages <= PROBED_PAGES)
        return 0;
    initStringInfo(&rows);
    for (int64 probe = 0; probe < PROBED_PAGES; probe++)
        appendStringInfo(&rows, "%s\"(" INT64_FORMAT ",1)\"", probe > 0 ? "," : "",
                         probe * (pages - 1) / (PROBED_PAGES - 1));
    SPI_connect();
    if (SPI_execute(psprintf("SELECT DISTINCT %s.ST_SRID(%s::%s.raster) FROM %s WHERE ctid "
                             "OPERATOR(pg_catalog.=) ANY ('{%s}'::pg_catalog.tid[])",
                             gis, quote_identifier(get_attname(table, column, false)), gis,
                             table_sql(table), rows.data),
                    true, 2) == SPI_OK_SELECT &&
        SPI_processed == 1) {
        bool is_null = false;

        srid =
            DatumGetInt32(SPI_getbinval(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1, &is_null));
    }
    SPI_finish();
    return srid;
}

bool narrow_to_vicinity(const Sites *sites, const Layout *layout, const Layer *people,
                        Vicinity *vicinity)
{
    Postgis *postgis = sites->call->postgis;
    Source *source = people->source;

    if (sites->space.srid == 0 || sites->count == 0 || !postgis_is_usable(postgis))
        return false;

    bool is_raster = postgis_is_raster(postgis, people->column.type);
    const char *gis = postgis_schema_name(postgis);
    const char *column = source_column_sql(source, people->column.index);
    Condition condition = {
        .gis = gis,
        .place = is_raster ? psprintf("%s.ST_ConvexHull(%s::%s.raster)", gis, column, gis)
                           : psprintf("%s::%s.%s", column, gis,
                                      people->space.geodetic ? "geography" : "geometry"),
        .srid = is_raster ? probed_srid(people, gis) : fixed_srid(people)};
    bool same_space =
        condition.srid == sites->space.srid && people->space.geodetic == sites->space.geodetic;

    /* `&&` ignores SRIDs, and must not hide rows whose SRID is the mistake. */
    if (condition.srid == 0 || !(same_space || sites->request->is_plan))
        return false;

    Crs crs = crs_describe(sites->call, condition.srid);
    double cost = 0;

    *vicinity = vicinity_of(sites, layout, &crs);
    initStringInfo(&condition.text);
    if (!add_part(&condition, people, vicinity->box, vicinity->turn, &crs) ||
        !add_part(&condition, people, vicinity->beyond, vicinity->turn, &crs))
        return false;

    /* Rows that are far or have no place can be worth a warning, but only a whole scan finds them
     * all. */
    double n_nulls = source_estimate(source, psprintf("%s IS NULL", column), &cost);

    source_estimate(source, NULL, &cost);

    bool is_small = cost < SMALL_SCAN && !is_raster;

    if (is_small && !people->space.geodetic)
        return true;
    if ((n_nulls > 1 && !is_raster) || is_small)
        add_term(&condition, psprintf("%s IS NULL", column));
    if (is_small)
        add_term(&condition, psprintf("%s.ST_IsEmpty(%s::%s.geometry)", gis, condition.place, gis));
    source->condition = MemoryContextStrdup(sites->call->context, condition.text.data);
    return true;
}
