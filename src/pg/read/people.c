#include "pg/read/people.h"

#include "catalog/pg_type.h"
#include "common/int.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "base/sort.h"
#include "pg/measure/narrowing.h"
#include "pg/read/covered_by.h"
#include "pg/read/placer.h"

typedef struct Stream {
    People *people;
    Arena *arena;
    Impact *impact;
    Placer *placer;
    RasterReader *rasters;
    bool is_narrowed; /* to this: */
    Vicinity vicinity;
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

/* For a row that does not count, and whose weight need not be valid. */
static double likely_weight(const People *people, const Datum *values, const bool *nulls)
{
    const Column *column = column_exists(&people->weight) ? &people->weight : &people->n_points;

    if (!column_exists(column))
        return 1;

    double weight =
        nulls[column->place] ? 0 : number_as_double(column->type, values[column->place]);

    return weight >= 0 && weight <= MAX_AMOUNT ? weight : 0;
}

static void skip_row(People *people, const Datum *values, const bool *nulls)
{
    amounts_add(&people->profile.skipped, likely_weight(people, values, nulls));
}

static inline void profile_row(People *people, double weight)
{
    const Shape *shape = &people->layer.shape;
    const Call *call = people->source->call;

    if (shape->kind == SHAPE_POINTS)
        profile_add_point(&people->profile, call, &shape->box, weight);
    else if (shape->kind == SHAPE_POLYGONS)
        profile_add_polygon(&people->profile, call, shape->rings.items, shape->rings.count,
                            &shape->box, weight);
}

/* A geography's edges may leave the box of its vertices. */
static inline bool is_out_of_reach(const Stream *stream)
{
    const Layer *layer = &stream->people->layer;

    return stream->is_narrowed && !layer->space.geodetic &&
           !vicinity_meets(&stream->vicinity, &layer->shape.box);
}

static inline double read_weight(People *people, const Datum *values, const bool *nulls,
                                 double weight)
{
    if (people->source->n_rows > SUM_MAX_TERMS)
        ereport(ERROR, errcode(ERRCODE_PROGRAM_LIMIT_EXCEEDED),
                errmsg("%s has more than " INT64_FORMAT " rows", people->source->argument,
                       (int64)SUM_MAX_TERMS),
                errhint("Reduce parts of it with minpu_coverage first."));
    if (column_exists(&people->weight)) {
        weight = number_read_amount(people->source, &people->weight, values, nulls);
        if (!people->profile.weights.is_ungrouped)
            amounts_add_spelling(&people->profile.weights, people->weight.type,
                                 values[people->weight.place], weight);
    }
    amounts_add(&people->profile.weights, weight);
    return weight;
}

static void read_placed_row(void *context, const Datum *values, const bool *nulls)
{
    Stream *stream = context;
    People *people = stream->people;
    Layer *layer = &people->layer;
    double weight = 0;

    if (nulls[layer->column.place] || !layer_parse(layer, values[layer->column.place])) {
        skip_row(people, values, nulls);
        return;
    }
    if (is_out_of_reach(stream)) {
        layer_pass_over(layer);
        weight = likely_weight(people, values, nulls);
        amounts_add(&people->profile.weights, weight);
        people->profile.weights.is_ungrouped |= weight >= 1000;
    } else {
        layer_accept(layer);
        weight = read_weight(people, values, nulls, 1);
        placer_add(stream->placer, weight);
    }
    profile_row(people, weight);
}

static void read_raster_row(void *context, const Datum *values, const bool *nulls)
{
    Stream *stream = context;
    Layer *layer = &stream->people->layer;
    Datum envelope = nulls[layer->column.place]
                         ? 0
                         : raster_envelope(stream->rasters, values[layer->column.place]);

    if (!envelope || !layer_parse(layer, envelope)) {
        skip_row(stream->people, values, nulls);
        return;
    }
    layer_accept(layer);
    placer_add_raster(stream->placer, stream->rasters, values[layer->column.place]);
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
               (Contribution){.weight = read_weight(people, values, nulls, (double)n_points),
                              .n_points = n_points});
}

static void stream_past(People *people, Sites *sites, const Layout *layout, const Bytes *shapes,
                        AtomTable *atoms)
{
    Stream stream = {.people = people, .arena = arena_open(&sites->call->host)};

    stream.impact =
        impact_create(stream.arena, atoms, people->tally, sites->request->fade, layout->count);
    if (column_exists(&people->covered_by)) {
        stream.lookup =
            covered_by_create(stream.arena, sites, layout, people->source, &people->covered_by);
        source_read(people->source, read_listed_row, &stream);
    } else {
        stream.placer = placer_create(stream.arena, sites, layout, shapes, &people->layer,
                                      stream.impact, &people->profile);
        if (people->is_raster)
            stream.rasters = raster_reader_create(stream.arena, &people->layer, &people->profile);
        people->source->place = &people->layer.shape.box;
        stream.is_narrowed = narrow_to_vicinity(sites, layout, &people->layer, &stream.vicinity);
        source_read(people->source, people->is_raster ? read_raster_row : read_placed_row, &stream);
        people->density = placer_finish(stream.placer);
    }
    arena_close(stream.arena);
}

void people_tally(People *people, Sites *sites, const Layout *layout, const Bytes *shapes)
{
    stream_past(people, sites, layout, shapes, NULL);
}

Atoms people_read(People *people, Sites *sites, const Layout *layout, const Bytes *shapes)
{
    Call *call = sites->call;
    const Request *request = sites->request;
    AtomTable *atoms = atom_table_create(&call->host, request->samples,
                                         fade_changes_weights(&request->fade) || request->cost);

    stream_past(people, sites, layout, shapes, atoms);
    for (int site = 0; site < layout->count; site++)
        if (sites->rows.items[layout->rank[site]].cost > 0)
            atom_table_add(atoms, &site, 1,
                           (Contribution){.weight = sites->rows.items[layout->rank[site]].cost});
    return atom_table_finish(call->arena, atoms);
}

typedef struct Survey {
    People *people;
    RasterReader *rasters;
    bool (*enough)(void *context);
    void *context;
} Survey;

/* Rows out of reach raise no error, whatever they hold. */
static void survey_row(void *context, const Datum *values, const bool *nulls)
{
    const Survey *survey = context;
    Layer *layer = &survey->people->layer;
    Box before = layer->extent;

    Datum place = nulls[layer->column.place] ? 0 : values[layer->column.place];

    if (place && survey->rasters)
        place = raster_envelope(survey->rasters, place);
    if (!place || !layer_parse(layer, place))
        return;
    layer_pass_over(layer);
    if (survey->enough &&
        (before.min_x != layer->extent.min_x || before.min_y != layer->extent.min_y ||
         before.max_x != layer->extent.max_x || before.max_y != layer->extent.max_y))
        layer->source->stopped = survey->enough(survey->context);
}

void people_look_again(People *people, bool (*enough)(void *context), void *context)
{
    const char *condition = people->source->condition;

    if (!condition)
        return;
    people->source->condition = NULL;
    people->source->n_rows = 0;

    Survey survey = {people, NULL, enough, context};

    if (people->is_raster)
        survey.rasters =
            raster_reader_create(people->source->call->arena, &people->layer, &people->profile);
    source_read(people->source, survey_row, &survey);
    /* What is left may be needed by a later look. */
    if (people->source->stopped)
        people->source->condition = condition;
    people->source->stopped = false;
}
