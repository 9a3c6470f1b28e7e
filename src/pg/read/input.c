#include "pg/read/input.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "pg/arguments.h"
#include "pg/read/guess.h"
#include "pg/read/spacing.h"
#include "pg/check/units.h"

static Source *open_source(Call *call, FunctionCallInfo fcinfo, int position, const char *argument)
{
    Source *source = NEW(call->arena, Source, 1);
    Datum value = argument_required(fcinfo, position, argument);

    *source = argument_type(fcinfo, position) == REGCLASSOID
                  ? source_from_table(call, argument, DatumGetObjectId(value))
                  : source_from_text(call, argument, TextDatumGetCString(value));
    return source;
}

static void check_count(const Sites *sites, const InputNeeds *needs)
{
    if (!needs->count_argument)
        return;
    if (needs->count > sites->count)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is " INT64_FORMAT ", but there are only %d squares",
                       needs->count_argument, needs->count, sites->count),
                sites->n_skipped > 0
                    ? errdetail("Another " INT64_FORMAT " have a NULL or empty geometry.",
                                sites->n_skipped)
                    : 0,
                errhint("Lower %s, or add candidates.", needs->count_argument));
    if (needs->count < sites->n_fixed)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is " INT64_FORMAT ", but %d squares are fixed", needs->count_argument,
                       needs->count, sites->n_fixed),
                errhint("%s includes the fixed squares: add their number to that of the new ones.",
                        needs->count_argument));
}

static const Bytes *list_shapes(const Sites *sites)
{
    if (!layer_exists(&sites->layer))
        return NULL;

    Bytes *shapes = NEW(sites->call->arena, Bytes, sites->count);

    for (int row = 0; row < sites->count; row++)
        shapes[row] = postgis_bytes(sites->rows.items[row].geometry);
    return shapes;
}

static Instance describe_sites(const Sites *sites, const Layout *layout)
{
    bool *fixed = NEW(sites->call->arena, bool, layout->count);
    bool all_rectangles = true;

    for (int site = 0; site < layout->count; site++) {
        fixed[site] = sites->rows.items[layout->rank[site]].fixed;
        all_rectangles &= layout->fills_box[site];
    }
    return (Instance){.n_sites = layout->count,
                      .centre = layout->centre,
                      .rank = layout->rank,
                      .fixed = fixed,
                      .rectangle = all_rectangles ? layout->box : NULL};
}

static void note_skipped(const People *points, const Sites *sites)
{
    double skipped = sum_value(&points->weight_skipped);
    bool is_weighted = column_exists(&points->weight) || column_exists(&points->n_points);
    const char *weight = "";
    const char *fixed = "";

    if (points->n_skipped == 0 && sites->n_skipped == 0)
        return;
    if (points->n_skipped > 0 && is_weighted)
        weight = psprintf("Those of %s weigh %.15g, of %.15g read.", points->source->argument,
                          skipped, skipped + sum_value(&points->weight_read));
    if (sites->n_fixed_skipped > 0)
        fixed = psprintf("%sOf those of %s, " INT64_FORMAT " are fixed.", *weight ? " " : "",
                         sites->source->argument, sites->n_fixed_skipped);
    ereport(NOTICE,
            errmsg("skipped " INT64_FORMAT " rows of %s and " INT64_FORMAT
                   " rows of %s with a NULL or empty geometry",
                   points->n_skipped, points->source->argument, sites->n_skipped,
                   sites->source->argument),
            *weight || *fixed
                ? errdetail("%s%s", weight, fixed) +
                      errhint("The answer ignores them. Give them a place, or leave them out.")
                : 0);
}

Input input_read(Call *call, FunctionCallInfo fcinfo, InputNeeds needs)
{
    SPI_connect();

    People points = people_open(open_source(call, fcinfo, 0, "points"));
    bool located = layer_exists(&points.layer);
    Sites *sites =
        sites_open(open_source(call, fcinfo, 1, "squares"), located ? SHAPE_POLYGONS : SHAPE_OTHER);

    if (!layer_exists(&sites->layer) && (located || needs.min_distance > 0))
        column_demand_geometry(sites->source);
    points.layer.match = &sites->layer;
    if (column_exists(&sites->id))
        guess_warn_of_other_id(sites->source, &sites->id, !located);
    sites_read(sites);
    host_report(&call->host, "read %d squares", sites->count);
    check_count(sites, &needs);

    const Bytes *shapes = list_shapes(sites);
    Layout layout = layout_create(call->arena, shapes, sites->count, sites->layer.space.geodetic);
    Instance instance = describe_sites(sites, &layout);

    if (needs.min_distance > 0 && sites->count > 0)
        instance.spacing = spacing_create(sites, &layout, needs.min_distance);
    instance.atoms = people_read(&points, sites, &layout, shapes, needs.samples);
    host_report(&call->host, "read " INT64_FORMAT " rows of points into %d atoms",
                points.source->n_rows, instance.atoms.sites.count);
    note_skipped(&points, sites);
    if (!column_exists(&points.weight) && !column_exists(&points.n_points))
        guess_note_weights(points.source);
    units_check_layers(&points.layer, sites, &layout, needs.min_distance);
    SPI_finish();
    return (Input){sites, points, instance};
}
