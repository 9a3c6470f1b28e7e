#include "pg/input.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "pg/arguments.h"
#include "pg/guess.h"
#include "pg/spacing.h"
#include "pg/units.h"

static Source *open_source(Call *call, FunctionCallInfo fcinfo, int position, const char *argument)
{
    Source *source = NEW(call->arena, Source, 1);
    Datum value = argument_required(fcinfo, position, argument);

    *source = argument_type(fcinfo, position) == REGCLASSOID
                  ? source_from_table(call, argument, DatumGetObjectId(value))
                  : source_from_text(call, argument, TextDatumGetCString(value));
    return source;
}

static void check_count(const Squares *squares, const InputNeeds *needs)
{
    if (!needs->count_argument)
        return;
    if (needs->count > squares->count)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is " INT64_FORMAT ", but there are only %d squares",
                       needs->count_argument, needs->count, squares->count),
                squares->n_skipped > 0
                    ? errdetail("Another " INT64_FORMAT " have a NULL or empty geometry.",
                                squares->n_skipped)
                    : 0,
                errhint("Lower %s, or add candidates.", needs->count_argument));
    if (needs->count < squares->n_fixed)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is " INT64_FORMAT ", but %d squares are fixed", needs->count_argument,
                       needs->count, squares->n_fixed),
                errhint("%s includes the fixed squares: add their number to that of the new ones.",
                        needs->count_argument));
}

static const Bytes *list_shapes(const Squares *squares)
{
    if (!layer_exists(&squares->layer))
        return NULL;

    Bytes *shapes = NEW(squares->call->arena, Bytes, squares->count);

    for (int row = 0; row < squares->count; row++)
        shapes[row] = postgis_bytes(squares->rows.items[row].geometry);
    return shapes;
}

static Instance describe_squares(const Squares *squares, const Layout *layout)
{
    bool *fixed = NEW(squares->call->arena, bool, layout->count);
    bool all_rectangles = true;

    for (int square = 0; square < layout->count; square++) {
        fixed[square] = squares->rows.items[layout->rank[square]].fixed;
        all_rectangles &= layout->fills_box[square];
    }
    return (Instance){.n_squares = layout->count,
                      .centre = layout->centre,
                      .rank = layout->rank,
                      .fixed = fixed,
                      .rectangle = all_rectangles ? layout->box : NULL};
}

static void note_skipped(const Points *points, const Squares *squares)
{
    double skipped = sum_value(&points->weight_skipped);
    bool is_weighted = column_exists(&points->weight) || column_exists(&points->n_points);
    const char *weight = "";
    const char *fixed = "";

    if (points->n_skipped == 0 && squares->n_skipped == 0)
        return;
    if (points->n_skipped > 0 && is_weighted)
        weight = psprintf("Those of %s weigh %.15g, of %.15g read.", points->source->argument,
                          skipped, skipped + sum_value(&points->weight_read));
    if (squares->n_fixed_skipped > 0)
        fixed = psprintf("%sOf those of %s, " INT64_FORMAT " are fixed.", *weight ? " " : "",
                         squares->source->argument, squares->n_fixed_skipped);
    ereport(NOTICE,
            errmsg("skipped " INT64_FORMAT " rows of %s and " INT64_FORMAT
                   " rows of %s with a NULL or empty geometry",
                   points->n_skipped, points->source->argument, squares->n_skipped,
                   squares->source->argument),
            *weight || *fixed
                ? errdetail("%s%s", weight, fixed) +
                      errhint("The answer ignores them. Give them a place, or leave them out.")
                : 0);
}

Input input_read(Call *call, FunctionCallInfo fcinfo, InputNeeds needs)
{
    SPI_connect();

    Points points = points_open(open_source(call, fcinfo, 0, "points"));
    bool located = layer_exists(&points.layer);
    Squares *squares = squares_open(open_source(call, fcinfo, 1, "squares"),
                                    located ? SHAPE_POLYGONS : SHAPE_OTHER);

    if (!layer_exists(&squares->layer) && (located || needs.min_distance > 0))
        column_demand_geometry(squares->source);
    points.layer.match = &squares->layer;
    if (column_exists(&squares->id))
        guess_warn_of_other_id(squares->source, &squares->id, !located);
    squares_read(squares);
    host_report(&call->host, "read %d squares", squares->count);
    check_count(squares, &needs);

    const Bytes *shapes = list_shapes(squares);
    Layout layout =
        layout_create(call->arena, shapes, squares->count, squares->layer.space.geodetic);
    Instance instance = describe_squares(squares, &layout);

    if (needs.min_distance > 0 && squares->count > 0)
        instance.spacing = spacing_create(squares, &layout, needs.min_distance);
    instance.atoms = points_read(&points, squares, &layout, shapes, needs.samples);
    host_report(&call->host, "read " INT64_FORMAT " rows of points into %d atoms",
                points.source->n_rows, instance.atoms.squares.count);
    note_skipped(&points, squares);
    if (!column_exists(&points.weight) && !column_exists(&points.n_points))
        guess_note_weights(points.source);
    units_check_layers(&points.layer, squares, &layout, needs.min_distance);
    SPI_finish();
    return (Input){squares, points, instance};
}
