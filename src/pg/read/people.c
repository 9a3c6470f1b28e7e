#include "pg/read/people.h"

#include "catalog/pg_type.h"
#include "common/int.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/sort.h"
#include "pg/measure/vicinity.h"
#include "pg/read/covered_by.h"
#include "pg/read/placer.h"

typedef struct Stream {
    People *people;
    Arena *arena;
    Impact *impact;
    Placer *placer;
    CoveredBy *lookup;
    IntVector found;
    int64 n_points;
} Stream;

static _Noreturn void reject_argument(const char *argument, const char *people, const char *hint)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s cannot be used where people %s", argument, people), errhint("%s", hint));
}

static void open_listed(People *people, const Request *request)
{
    Source *source = people->source;

    if (!OidIsValid(get_element_type(people->covered_by.type)))
        column_reject_type(source, &people->covered_by, "an array of ids", TEXTARRAYOID);
    if (request->radius > 0 || request->has_fade)
        reject_argument(
            request->has_fade ? "fade" : "radius", "has a column covered_by",
            "That column already says who is affected. Leave out the argument, or the column.");
    people->n_points = numbers_demand(source, column_named(source, "n_points"), false);
}

static void open_placed(People *people, const Request *request)
{
    Source *source = people->source;
    Column column = request->is_plan ? column_of_raster(source) : column_at(source, NO_COLUMN);

    people->is_raster = column_exists(&column);
    if (!people->is_raster)
        column = column_of_geometry(source);
    if (people->is_raster && request->weight)
        reject_argument(
            "weight", "is a raster",
            "Band 1 holds the weight. For another, pass a query with ST_Band(rast, 2) AS rast.");
    if (!column_exists(&column) && !request->is_plan && column_of_raster(source).place != NO_COLUMN)
        ereport(ERROR, errcode(ERRCODE_UNDEFINED_COLUMN),
                errmsg("%s has a raster, but no geometry column", source->argument),
                errhint("Use minpu_plan, which takes a raster and spreads its cells by area."));
    if (!column_exists(&column))
        column_demand_geometry(source);
    people->layer = layer_open(source, column, request->is_plan ? ROLE_PEOPLE : ROLE_POINTS);
}

People people_open(Source *source, const Request *request)
{
    Column absent = column_at(source, NO_COLUMN);
    People people = {.source = source,
                     .covered_by = column_named(source, "covered_by"),
                     .n_points = absent,
                     .weight = absent,
                     .layer = layer_open(source, absent, ROLE_POINTS)};

    if (column_exists(&people.covered_by))
        open_listed(&people, request);
    else
        open_placed(&people, request);
    if (!people.is_raster)
        people.weight = numbers_demand(
            source, column_chosen(source, "weight", request->weight, "weight"), request->is_plan);
    return people;
}

/* The weight of such a row only serves the notice, so it need not be valid. */
static void skip_row(People *people, const Datum *values, const bool *nulls)
{
    const Column *column = column_exists(&people->weight) ? &people->weight : &people->n_points;

    people->n_skipped++;
    if (!column_exists(column) || nulls[column->place])
        return;

    double weight = number_as_double(column->type, values[column->place]);

    if (weight >= 0 && weight <= MAX_AMOUNT)
        sum_add(&people->weight_skipped, weight);
}

static inline double read_weight(People *people, const Datum *values, const bool *nulls,
                                 double weight)
{
    if (people->source->n_rows > SUM_MAX_TERMS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s has more than " INT64_FORMAT " rows", people->source->argument,
                       (int64)SUM_MAX_TERMS),
                errhint("Reduce parts of it with minpu_coverage first."));
    if (column_exists(&people->weight))
        weight = number_read_amount(people->source, &people->weight, values, nulls);
    sum_add(&people->weight_read, weight);
    return weight;
}

static void read_placed_row(void *context, const Datum *values, const bool *nulls)
{
    Stream *stream = context;
    People *people = stream->people;

    if (layer_read(&people->layer, values, nulls))
        placer_add(stream->placer, read_weight(people, values, nulls, 1));
    else
        skip_row(people, values, nulls);
}

static void read_raster_row(void *context, const Datum *values, const bool *nulls)
{
    Stream *stream = context;
    int place = stream->people->layer.column.place;

    if (nulls[place] || !placer_add_raster(stream->placer, values[place]))
        skip_row(stream->people, values, nulls);
}

static void read_listed_row(void *context, const Datum *values, const bool *nulls)
{
    Stream *stream = context;
    People *people = stream->people;
    const Column *count = &people->n_points;
    IntVector *found = &stream->found;
    int64 n_points = 1;

    if (nulls[people->covered_by.place]) {
        skip_row(people, values, nulls);
        return;
    }
    if (column_exists(count) &&
        (nulls[count->place] || !number_as_whole(count->type, values[count->place], &n_points) ||
         n_points < 0 || pg_add_s64_overflow(stream->n_points, n_points, &stream->n_points)))
        number_reject(people->source, count, values, nulls,
                      "n_points must be whole and not negative, and sum to a bigint.");
    found->count = 0;
    covered_by_find(stream->lookup, values[people->covered_by.place], stream->arena, found);
    found->count = sort_distinct(stream->arena->host, found->items, found->count);
    impact_add(stream->impact, found->items, NULL, found->count,
               (Share){.weight = read_weight(people, values, nulls, (double)n_points),
                       .n_points = n_points});
}

Atoms people_read(People *people, Sites *sites, const Layout *layout, const Bytes *shapes)
{
    Call *call = sites->call;
    const Request *request = sites->request;
    Stream stream = {.people = people, .arena = arena_open(&call->host)};
    AtomTable *atoms = atom_table_create(&call->host, request->samples,
                                         fade_changes_weights(&request->fade) || request->cost);

    stream.impact = impact_create(stream.arena, atoms, request->fade, layout->count);
    if (column_exists(&people->covered_by)) {
        stream.lookup =
            covered_by_create(stream.arena, sites, layout, people->source, &people->covered_by);
        source_read(people->source, read_listed_row, &stream);
    } else {
        stream.placer =
            placer_create(stream.arena, sites, layout, shapes, &people->layer, stream.impact);
        people->source->place = &people->layer.shape.box;
        vicinity_narrow(sites, layout, &people->layer);
        source_read(people->source, people->is_raster ? read_raster_row : read_placed_row, &stream);
        people->density = placer_finish(stream.placer);
    }
    for (int site = 0; site < layout->count; site++)
        if (sites->rows.items[layout->rank[site]].cost > 0)
            atom_table_add(atoms, &site, 1,
                           (Share){.weight = sites->rows.items[layout->rank[site]].cost});
    arena_close(stream.arena);
    return atom_table_finish(call->arena, atoms);
}

typedef struct Survey {
    People *people;
    bool (*enough)(void *context);
    void *context;
} Survey;

/* Rows out of reach raise no error, whatever they hold. */
static void survey_row(void *context, const Datum *values, const bool *nulls)
{
    const Survey *survey = context;
    Layer *layer = &survey->people->layer;
    Box before = layer->extent;

    if (nulls[layer->column.place])
        return;
    shape_parse(
        layer->source->call->arena,
        postgis_bytes(PointerGetDatum(PG_DETOAST_DATUM_PACKED(values[layer->column.place]))),
        &layer->shape);
    if (layer->shape.kind == SHAPE_EMPTY || layer->shape.kind > SHAPE_OTHER)
        return;
    layer->space.srid = layer->shape.srid;
    layer->first_row = GREATER(layer->first_row, 1);
    box_extend(&layer->extent, &layer->shape.box);
    if (survey->enough &&
        (before.min_x != layer->extent.min_x || before.min_y != layer->extent.min_y ||
         before.max_x != layer->extent.max_x || before.max_y != layer->extent.max_y))
        layer->source->stopped = survey->enough(survey->context);
}

void people_look_again(People *people, bool (*enough)(void *context), void *context)
{
    if (!people->source->condition)
        return;
    people->source->condition = NULL;
    people->source->n_rows = 0;
    source_read(people->source, survey_row, &(Survey){people, enough, context});
}
