#include "pg/check/rows.h"

#include "catalog/pg_constraint.h"
#include "miscadmin.h"
#include "utils/acl.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/check/figures.h"
#include "pg/read/guess.h"

static const double METRES_PER_DEGREE = 111.2e3;
static const double COARSE = 0.4;     /* a grid's step, over how far the sites reach */
static const double DEEP_COVER = 1.5; /* of a site's reach by polygons; pieces err by far less */

static bool is_weighted(const People *people)
{
    return column_exists(&people->weight) || column_exists(&people->n_points);
}

void check_skipped_rows(const Subject *subject)
{
    const Sites *sites = subject->sites;
    const Amounts *skipped = &subject->profile->skipped;
    const char *name = subject->people->source->argument;
    double lost = sum_value(&skipped->total);
    double all = lost + sum_value(&subject->profile->weights.total);
    bool has_weight = skipped->count > 0 && is_weighted(subject->people);
    /* Of a large table only a part may have been read. */
    bool has_total = has_weight && subject->profile->weights.count + skipped->count > 2 &&
                     looks_like_total(skipped->greatest, all - skipped->greatest);
    const char *weight =
        has_weight ? psprintf("Those of %s weigh %.15g, of %.15g read.", name, lost, all) : "";
    const char *fixed = "";

    if (skipped->count == 0 && sites->n_skipped == 0)
        return;
    if (has_total)
        weight = psprintf(
            "One of those of %s weighs %.15g, as much as all other rows together, as a total does.",
            name, skipped->greatest);
    if (sites->n_fixed_skipped > 0)
        fixed = psprintf("%sOf those of %s, " INT64_FORMAT " are fixed.", *weight ? " " : "",
                         sites->source->argument, sites->n_fixed_skipped);
    REMARK(subject->call, NOTICE,
           psprintf("skipped " INT64_FORMAT " rows of %s and " INT64_FORMAT
                    " rows of %s with a NULL or empty geometry",
                    skipped->count, name, sites->n_skipped, sites->source->argument),
           *weight || *fixed ? errdetail("%s%s", weight, fixed) : 0,
           has_total
               ? errhint("The answer ignores them, which is right for a total: leave that row out.")
           : *weight || *fixed ? errhint("The answer ignores them. Leave out any that is a total "
                                         "of others, and give the rest a place.")
                               : 0);
}

static const char *raster_beside(const People *people)
{
    const Source *source = people->source;

    for (int i = 0; i < source->columns->natts && !people->is_raster; i++) {
        Form_pg_attribute column = TupleDescAttr(source->columns, i);

        if (!column->attisdropped &&
            postgis_is_raster(source->call->postgis, getBaseType(column->atttypid)))
            return NameStr(column->attname);
    }
    return NULL;
}

void check_unused_weight(const Subject *subject)
{
    if (!is_weighted(subject->people) && !subject->people->is_raster &&
        !raster_beside(subject->people))
        guess_note_weights(subject->people->source, subject->request->is_plan);
}

static bool is_used(const Sites *sites, int index)
{
    const Column *used[] = {&sites->id, &sites->value, &sites->cost, &sites->zone, &sites->fixed};

    for (size_t i = 0; i < lengthof(used); i++)
        if (column_exists(used[i]) && used[i]->index == index)
            return true;
    return false;
}

static void note_unused(const Subject *subject, const char *argument, const char *instead)
{
    const Source *source = subject->sites->source;

    for (int i = 0; i < source->columns->natts; i++) {
        const char *name = NameStr(TupleDescAttr(source->columns, i)->attname);

        if (pg_strcasecmp(name, argument) != 0 || is_used(subject->sites, i))
            continue;
        REMARK(subject->call, NOTICE,
               psprintf("%s is not given, so %s, whatever column \"%s\" holds", argument, instead,
                        name),
               errhint("To use that column, pass %s => %s. To be rid of this notice, leave it out "
                       "of sites.",
                       argument, quote_literal_cstr(name)));
        return;
    }
}

void check_unused_terms(const Subject *subject)
{
    if (!column_exists(&subject->sites->value))
        note_unused(subject, "value", "each site counts as 1");
    if (!column_exists(&subject->sites->cost))
        note_unused(subject, "cost", "no site costs anything");
}

void check_unused_raster(const Subject *subject)
{
    const People *people = subject->people;
    const char *raster = raster_beside(people);

    if (raster && layer_exists(&people->layer) && !is_weighted(people))
        REMARK(subject->call, WARNING,
               psprintf("column \"%s\" of people was passed over, so each row counts as one person "
                        "in column \"%s\"",
                        raster, people->layer.column.name),
               errcode(ERRCODE_AMBIGUOUS_COLUMN),
               errhint("To read the raster, pass a query that selects %s alone.",
                       quote_identifier(raster)));
}

void check_unused_bands(const Subject *subject)
{
    const char *name = quote_identifier(subject->people->layer.column.name);

    if (subject->profile->n_bands > 1)
        REMARK(subject->call, NOTICE,
               psprintf("the raster of people has %d bands, and only the first is read",
                        subject->profile->n_bands),
               errhint("Choose one, as in ST_Band(%s, 1) AS %s. If each holds some of the people, "
                       "add two as in "
                       "ST_MapAlgebra(%s, 1, %s, 2, '[rast1] + [rast2]', '64BF', 'FIRST', "
                       "'[rast2]', '[rast1]') AS %s.",
                       name, name, name, name, name));
}

/* The table that this one is an overview of, as PostGIS lists it; or NULL. */
static const char *overview_of(const Call *call, Oid table)
{
    Oid view = get_relname_relid("raster_overviews", postgis_schema(call->postgis));
    const char *original = NULL;
    MemoryContext outer = CurrentMemoryContext;

    if (!OidIsValid(view) || !postgis_is_usable(call->postgis) ||
        pg_class_aclcheck(view, GetUserId(), ACL_SELECT) != ACLCHECK_OK)
        return NULL;
    SPI_connect();
    if (SPI_execute(psprintf("SELECT r_table_schema, r_table_name FROM %s WHERE o_table_schema "
                             "OPERATOR(pg_catalog.=) %s::pg_catalog.name "
                             "AND o_table_name OPERATOR(pg_catalog.=) %s::pg_catalog.name",
                             table_sql(view),
                             quote_literal_cstr(get_namespace_name(get_rel_namespace(table))),
                             quote_literal_cstr(get_rel_name(table))),
                    true, 1) == SPI_OK_SELECT &&
        SPI_processed > 0) {
        const char *schema = SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 1);
        const char *name = SPI_getvalue(SPI_tuptable->vals[0], SPI_tuptable->tupdesc, 2);

        if (name)
            original = MemoryContextStrdup(
                outer, quote_qualified_identifier(schema && *schema ? schema : NULL, name));
    }
    SPI_finish();
    return original;
}

void check_overview(const Subject *subject)
{
    const Layer *layer = &subject->people->layer;
    Oid table = InvalidOid;
    AttrNumber column = 0;

    if (!source_origin(layer->source, layer->column.index, &table, &column) ||
        !OidIsValid(get_relation_constraint_oid(
            table, psprintf("enforce_overview_%s", get_attname(table, column, false)), true)))
        return;

    const char *original = overview_of(subject->call, table);

    REMARK(subject->call, WARNING,
           psprintf("%s is an overview, whose cells hold a sample of the people and not their sum",
                    get_rel_name(table)),
           errcode(ERRCODE_WRONG_OBJECT_TYPE),
           errhint("Pass the raster itself%s%s.", original ? ", which is " : "",
                   original ? original : ""));
}

void check_repeated_rows(const Subject *subject)
{
    const Profile *profile = subject->profile;
    const Repeats *repeats = &profile->repeats;
    const char *name = subject->people->source->argument;
    bool are_polygons = profile->n_polygons > 0;
    bool has_layers = profile->land.deepest >= DEEP_COVER;
    const char *example =
        repeats->n_same + repeats->n_other > 0
            ? psprintf("One is at (%.9g %.9g), and weighs %.9g.", repeats->example.min_x,
                       repeats->example.min_y, repeats->example_weight)
            : psprintf("What one site reaches is covered %.2g times over.", profile->land.deepest);

    if (subject->people->is_raster) {
        /* The rasters of two countries share the cells on their border. */
        if (has_layers || 10 * (repeats->n_same + repeats->n_other) > repeats->n_seen)
            REMARK(subject->call, WARNING, "the rasters of people overlap, and are added up",
                   errcode(ERRCODE_DATA_EXCEPTION), errdetail("%s", example),
                   errhint("If they are of different years or sources, pass a query that selects "
                           "one of them."));
    } else if (is_weighted(subject->people) && repeats->n_same > repeats->n_other &&
               (are_polygons || 20 * repeats->n_same > repeats->n_seen)) {
        REMARK(subject->call, WARNING,
               psprintf("rows of %s repeat the same %s and weight, and each is counted", name,
                        are_polygons ? "polygon" : "point"),
               errcode(ERRCODE_DATA_EXCEPTION), errdetail("%s", example),
               errhint("If a join or a second import has doubled them, pass a query with SELECT "
                       "DISTINCT %s, %s.",
                       quote_identifier(subject->people->layer.column.name),
                       quote_identifier(subject->people->weight.name)));
    } else if (is_weighted(subject->people) && has_layers) {
        REMARK(subject->call, NOTICE,
               psprintf("the polygons of %s overlap, and their weights are added up", name),
               errdetail("%s", example),
               errhint("If they are of different years, or some are sums of others, pass a query "
                       "that selects one kind."));
    }
}

/* In metres if the sites' system is known, or else in its units. */
static double usual_reach(const Subject *subject, const Crs *crs)
{
    const Layout *layout = &subject->input->layout;
    const Box *box = &layout->box[layout->count / 2];
    double half = fmin(box->max_x - box->min_x, box->max_y - box->min_y) / 2;

    if (layout->cap)
        half *= METRES_PER_DEGREE / DEGREE;
    else
        half *= subject->request->is_plan
                    ? subject->sites->unit
                    : crs->unit * (crs->kind == CRS_DEGREES ? METRES_PER_DEGREE : 1);
    return subject->request->radius + half;
}

void check_coarse_grid(const Subject *subject)
{
    const Layer *layer = &subject->people->layer;
    const Neighbours *neighbours = &subject->profile->neighbours;

    if (neighbours->count == 0 || subject->profile->n_polygons > 0 || subject->sites->count == 0 ||
        !is_weighted(subject->people))
        return;

    Crs crs = crs_describe(subject->call, layer->space.srid);
    bool in_degrees = crs.kind == CRS_DEGREES;
    double east_scale = 1;
    double step = neighbours_step(neighbours, 1);

    if (step == 0 && in_degrees) {
        east_scale = cos(neighbours->points[0].y * crs.unit * DEGREE);
        step = neighbours_step(neighbours, east_scale);
    }

    double metres = step * crs.unit * (in_degrees ? METRES_PER_DEGREE : 1);
    const char *name = quote_identifier(layer->column.name);

    if (step > 0 && metres >= COARSE * usual_reach(subject, &crs))
        REMARK(
            subject->call, WARNING,
            psprintf("the %s are points on a grid with a step of %.4g, which is coarse beside what "
                     "a %s reaches",
                     layer->source->argument, metres, subject->sites->noun),
            errcode(ERRCODE_DATA_EXCEPTION),
            errdetail("A %s between the points seems to reach no one. One of them is (%.9g %.9g).",
                      subject->sites->noun, neighbours->points[0].x, neighbours->points[0].y),
            errhint("If each stands for a cell, pass %sa query with ST_Expand(%s%s, %s%.6g) AS %s.",
                    subject->request->is_plan ? "" : "minpu_plan ", name,
                    layer->space.geodetic ? "::geometry" : "",
                    east_scale != 1 ? psprintf("%.6g, ", step / east_scale / 2) : "", step / 2,
                    name));
}
