#include "pg/read/input.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"

#include "pg/arguments.h"
#include "pg/read/guess.h"
#include "pg/measure/spacing.h"

#include "pg/measure/metres.h"
#include "base/sort.h"
#include "pg/study/marks.h"

Source *input_open(Call *call, const Origin *origin)
{
    Source *source = NEW(call->arena, Source, 1);

    *source = origin->text ? source_from_text(call, origin->argument, origin->text)
                           : source_from_table(call, origin->argument, origin->table);
    return source;
}

static void check_count(const Sites *sites, const Request *request)
{
    if (!request->count_argument)
        return;
    if (request->count > sites->count)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is " INT64_FORMAT ", but there are only %d squares",
                       request->count_argument, request->count, sites->count),
                sites->n_skipped > 0
                    ? errdetail("Another " INT64_FORMAT " have a NULL or empty geometry.",
                                sites->n_skipped)
                    : 0,
                errhint("Lower %s, or add candidates.", request->count_argument));
    if (request->count < sites->n_fixed)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is " INT64_FORMAT ", but %d squares are fixed", request->count_argument,
                       request->count, sites->n_fixed),
                errhint("%s includes the fixed squares: add their number to that of the new ones.",
                        request->count_argument));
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

/* The middle one of those above 0; or 0. */
static double usual_length(const Sites *sites, double (*length_of)(const Sites *, int))
{
    Arena *scratch = arena_open(&sites->call->host);
    Keyed *lengths = NEW(scratch, Keyed, sites->count);
    int count = 0;

    for (int row = 0; row < sites->count; row++)
        if (length_of(sites, row) > 0)
            lengths[count++] = (Keyed){key_of_double(length_of(sites, row)) >> 32, row};
    sort_keyed(scratch->host, lengths, count);

    double usual = count > 0 ? length_of(sites, lengths[count / 2].item) : 0;

    arena_close(scratch);
    return usual;
}

static Sites *read_sites(Source *source, Request *request, bool are_placed)
{
    Role role = !are_placed || request->radius > 0 ? ROLE_ANY_SITE
                : request->is_plan                 ? ROLE_AREAS
                                                   : ROLE_SQUARES;
    Sites *sites = sites_open(source, request, role);
    bool are_measured = are_placed || request->min_distance > 0;

    if (!layer_exists(&sites->layer) && are_measured)
        column_demand_geometry(source);
    if (column_exists(&sites->id) && !request->id)
        (request->is_plan ? guess_demand_one_id : guess_warn_of_other_id)(source, &sites->id,
                                                                          !are_placed);
    sites_read(sites);
    host_report(&source->call->host, "read %d %s", sites->count, source->argument);
    check_count(sites, request);
    marks_complete(sites);
    if (request->radius_column) {
        request->radius = usual_length(sites, sites_radius);
        if (request->radius == 0 && sites->count > 0)
            ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                    errmsg("column \"%s\" gives every site a radius of 0", sites->radius.name),
                    errhint("Check that column, which is in metres. For polygons that are their "
                            "own reach, leave out radius."));
    }
    if (request->distance_column)
        request->min_distance = usual_length(sites, sites_distance);
    if (request->is_plan && (are_measured || request->wants_map))
        metres_prepare_sites(sites);
    if (request->reads_proposal_alone && are_placed)
        marks_keep_proposal(sites);
    return sites;
}

Tally *input_tally(const Input *input, const int *sites, int count)
{
    Arena *arena = input->sites->call->arena;
    Tally *tally = NEW(arena, Tally, 1);
    bool *is_chosen = NEW_ZEROED(arena, bool, input->layout.count);

    for (int i = 0; i < count; i++)
        is_chosen[sites[i]] = true;
    *tally =
        (Tally){is_chosen, .in_ring = NEW_ZEROED(arena, Sum, input->sites->request->fade.n_rings)};
    return tally;
}

Input *input_read(Call *call, Request *request)
{
    Input *input = NEW(call->arena, Input, 1);
    People *people = &input->people;

    *input = (Input){.people = people_open(input_open(call, &request->people), request)};

    Sites *sites = input->sites =
        read_sites(input_open(call, &request->sites), request, layer_exists(&people->layer));
    const Bytes *shapes = input->shapes = list_shapes(sites);

    people->layer.match = request->is_plan ? NULL : &sites->layer;
    input->layout = layout_create(call->arena, shapes, sites->count, sites->space.geodetic);
    input->instance = describe_sites(sites, &input->layout);
    if (request->is_plan) {
        input->values = values_create(sites, &input->layout);
        input->zoning = zoning_create(sites, &input->layout, &input->values);
        input->instance.value = input->values.whole;
    }
    if (request->min_distance > 0 && sites->count > 0)
        input->instance.spacing = spacing_create(sites, &input->layout);
    input->proposal = marks_list(sites, &input->layout, MARKING_PROPOSAL);
    if (request->tallies_proposal)
        people->tally = input_tally(input, input->proposal.items, input->proposal.count);
    input->instance.atoms = people_read(people, sites, &input->layout, shapes);
    host_report(&call->host, "read " INT64_FORMAT " rows of %s into %d atoms",
                people->source->n_rows, people->source->argument,
                input->instance.atoms.sites.count);

    return input;
}
