#include "pg/input.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

#include "pg/arguments.h"
#include "pg/points.h"
#include "pg/spacing.h"

static Source *open_source(Call *call, FunctionCallInfo fcinfo, int position, const char *argument)
{
    Source *source = NEW(call->arena, Source, 1);
    Datum value = argument_required(fcinfo, position, argument);
    Oid *types = NULL;
    int n_arguments = 0;

    get_func_signature(fcinfo->flinfo->fn_oid, &types, &n_arguments);
    *source = types[position] == REGCLASSOID
                  ? source_from_table(call, argument, DatumGetObjectId(value))
                  : source_from_text(call, argument, TextDatumGetCString(value));
    return source;
}

/* Returns whether the inputs are geography. */
static bool check_spaces(const Points *points, const Squares *squares, double min_distance)
{
    const Postgis *postgis = squares->call->postgis;
    bool located = column_exists(&points->geometry);

    if (!column_exists(&squares->geometry)) {
        if (located || min_distance > 0)
            column_demand_geometry(squares->source);
        return false;
    }
    if (located && points->geometry.type != squares->geometry.type)
        ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
                errmsg("column \"%s\" of points is %s, but column \"%s\" of squares is %s",
                       points->geometry.name, format_type_be(points->geometry.type),
                       squares->geometry.name, format_type_be(squares->geometry.type)),
                errhint("Cast one to the other's type: geography has geodesic edges and metres, "
                        "geometry straight edges and the SRID's units."));
    return postgis_is_geography(postgis, squares->geometry.type);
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
    if (!column_exists(&squares->geometry))
        return NULL;

    Bytes *shapes = NEW(squares->call->arena, Bytes, squares->count);

    for (int row = 0; row < squares->count; row++)
        shapes[row] = postgis_bytes(PG_DETOAST_DATUM_PACKED(squares->rows.items[row].geometry));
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

Input input_read(Call *call, FunctionCallInfo fcinfo, InputNeeds needs)
{
    SPI_connect();

    Points points = points_open(open_source(call, fcinfo, 0, "points"));
    Squares *squares = squares_open(open_source(call, fcinfo, 1, "squares"));
    GeometryReader reader = {.call = call,
                             .space.geodetic = check_spaces(&points, squares, needs.min_distance)};

    squares_read(squares, &reader, column_exists(&points.geometry) ? SHAPE_POLYGONS : SHAPE_OTHER);
    host_report(&call->host, "read %d squares", squares->count);
    check_count(squares, &needs);

    const Bytes *shapes = list_shapes(squares);
    Layout layout = layout_create(call->arena, shapes, squares->count, reader.space.geodetic);
    Input input = {squares, describe_squares(squares, &layout)};

    if (needs.min_distance > 0 && squares->count > 0)
        input.instance.spacing = spacing_create(squares, &layout, needs.min_distance);
    input.instance.atoms = points_read(&points, squares, &layout, shapes, &reader, needs.samples);
    host_report(&call->host, "read " INT64_FORMAT " rows of points into %d atoms",
                points.source->n_rows, input.instance.atoms.squares.count);
    if (points.n_skipped > 0 || squares->n_skipped > 0)
        ereport(NOTICE, errmsg("skipped " INT64_FORMAT " rows of points and " INT64_FORMAT
                               " rows of squares with a NULL or empty geometry",
                               points.n_skipped, squares->n_skipped));
    SPI_finish();
    return input;
}
