#include "pg/read/people.h"

#include <math.h>

#include "catalog/pg_type.h"
#include "common/int.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/lsyscache.h"

#include "base/sort.h"
#include "base/sum.h"
#include "cover/atoms.h"
#include "cover/locator.h"
#include "pg/read/covered_by.h"

/* Leaves room for the largest number of rows, so that no sum overflows. */
#define MAX_WEIGHT 1e290

typedef struct Stream {
    People *points;
    Sites *sites;
    Arena *arena;
    Locator *locator;
    CoveredBy *lookup;
    AtomTable *atoms;
    IntVector found;
    int64 n_points;
} Stream;

People people_open(Source *source)
{
    Column absent = {.place = NO_COLUMN};
    People points = {.source = source,
                     .covered_by = column_named(source, "covered_by"),
                     .n_points = absent,
                     .layer = layer_open(source, absent, SHAPE_POINTS)};

    if (column_exists(&points.covered_by)) {
        if (!OidIsValid(get_element_type(points.covered_by.type)))
            column_reject_type(source, &points.covered_by, "an array of ids", TEXTARRAYOID);
        points.n_points = column_of_numbers(source, "n_points");
    } else {
        points.layer = layer_open(source, column_of_geometry(source), SHAPE_POINTS);
        if (!layer_exists(&points.layer))
            column_demand_geometry(source);
    }
    points.weight = column_of_numbers(source, "weight");
    return points;
}

static _Noreturn void reject_number(const People *points, const Column *column, const Datum *values,
                                    const bool *nulls, const char *rule)
{
    if (nulls[column->place])
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
                errmsg("column \"%s\" in row " INT64_FORMAT " of points is NULL", column->name,
                       points->source->n_rows),
                errhint("Say what NULL stands for, as in coalesce(%s, 0) AS %s.",
                        quote_identifier(column->name), quote_identifier(column->name)));
    ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("column \"%s\" in row " INT64_FORMAT " of points is %s", column->name,
                   points->source->n_rows,
                   float8out_internal(number_as_double(column->type, values[column->place]))),
            errhint("%s Correct it, or leave the row out.", rule));
}

static inline double number_in(const Column *column, const Datum *values, const bool *nulls,
                               double otherwise)
{
    if (!column_exists(column))
        return otherwise;
    return nulls[column->place] ? NAN : number_as_double(column->type, values[column->place]);
}

/* The weight of such a row only serves the notice, so it need not be valid. */
static void skip_row(People *points, const Datum *values, const bool *nulls)
{
    double weight =
        number_in(&points->weight, values, nulls, number_in(&points->n_points, values, nulls, 1));

    points->n_skipped++;
    if (weight >= 0 && weight <= MAX_WEIGHT)
        sum_add(&points->weight_skipped, weight);
}

static inline double read_weight(People *points, const Datum *values, const bool *nulls,
                                 double otherwise)
{
    const Column *column = &points->weight;

    if (points->source->n_rows > SUM_MAX_TERMS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("points has more than " INT64_FORMAT " rows", (int64)SUM_MAX_TERMS),
                errhint("Reduce parts of it with minpu_coverage first."));

    double weight = number_in(column, values, nulls, otherwise);

    if (!(weight >= 0 && weight <= MAX_WEIGHT))
        reject_number(points, column, values, nulls, "A weight must be from 0 to 1e290.");
    sum_add(&points->weight_read, weight);
    return weight;
}

static void read_located_row(void *context, const Datum *values, const bool *nulls)
{
    Stream *stream = context;
    People *points = stream->points;

    if (layer_read(&points->layer, values, nulls))
        locator_add(stream->locator, &points->layer.shape, read_weight(points, values, nulls, 1));
    else
        skip_row(points, values, nulls);
}

static void read_listed_row(void *context, const Datum *values, const bool *nulls)
{
    Stream *stream = context;
    People *points = stream->points;
    const Column *count = &points->n_points;
    IntVector *found = &stream->found;
    int64 n_points = 1;

    if (nulls[points->covered_by.place]) {
        skip_row(points, values, nulls);
        return;
    }
    if (column_exists(count) &&
        (nulls[count->place] || !number_as_whole(count->type, values[count->place], &n_points) ||
         n_points < 0 || pg_add_s64_overflow(stream->n_points, n_points, &stream->n_points)))
        reject_number(points, count, values, nulls,
                      "n_points must be whole and not negative, and sum to a bigint.");
    found->count = 0;
    covered_by_find(stream->lookup, values[points->covered_by.place], stream->arena, found);
    found->count = sort_distinct(stream->arena->host, found->items, found->count);
    atom_table_add(stream->atoms, found->items, found->count,
                   read_weight(points, values, nulls, (double)n_points), n_points, NULL);
}

static bool ask_postgis(void *context, int rank, Vertex point)
{
    const Sites *sites = context;

    return postgis_intersects(sites->call->postgis, sites->layer.space,
                              sites->rows.items[rank].geometry, point);
}

Atoms people_read(People *points, Sites *sites, const Layout *layout, const Bytes *shapes,
                  bool keep_samples)
{
    Call *call = sites->call;
    Stream stream = {.points = points,
                     .sites = sites,
                     .arena = arena_open(&call->host),
                     .atoms = atom_table_create(&call->host, keep_samples)};

    if (column_exists(&points->covered_by)) {
        stream.lookup =
            covered_by_create(stream.arena, sites, layout, points->source, &points->covered_by);
        source_read(points->source, read_listed_row, &stream);
    } else {
        Footprints *footprints =
            footprints_create(stream.arena, layout, shapes, (Referee){ask_postgis, sites});

        stream.locator = locator_create(stream.arena, layout, footprints, stream.atoms);
        source_read(points->source, read_located_row, &stream);
        locator_flush(stream.locator);
    }
    arena_close(stream.arena);
    return atom_table_finish(call->arena, stream.atoms);
}
