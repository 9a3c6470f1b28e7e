#include "pg/check/overlap.h"

#include "pg/measure/vicinity.h"
#include "pg/check/units.h"

bool overlap_reaches_anyone(const Input *input)
{
    const Atoms *atoms = &input->instance.atoms;

    for (int atom = 0; atom < atoms->sites.count; atom++)
        if (atoms->people[atom] > 0)
            return true;
    return false;
}

static const char *why_apart(const Box *extent, const Vicinity *vicinity)
{
    if (vicinity_meets(vicinity, extent))
        return "Check that the footprints are as large as you meant, and in what units.";
    if (vicinity_meets(vicinity,
                       &(Box){extent->min_y, extent->min_x, extent->max_y, extent->max_x}))
        return "One layer seems to have x and y swapped: longitude comes first. ST_FlipCoordinates "
               "swaps them back.";
    return "Check that both layers are of the same place, with x and y in that order, and that "
           "each has its true SRID.";
}

static const char *span_of(const Layer *layer, bool with_srid)
{
    return psprintf("%s%s", extent_text(&layer->extent),
                    with_srid ? psprintf(" in SRID %d", layer->space.srid) : "");
}

static void report_no_reach(const Input *input)
{
    const Sites *sites = input->sites;
    const Layer *people = &input->people.layer;
    bool is_plan = sites->request->is_plan;
    const char *message = is_plan ? "no site reaches anyone" : "no square covers any point";

    if (!layer_exists(people)) {
        REMARK(sites->call, WARNING, message, errcode(ERRCODE_NO_DATA),
               errhint("Column \"%s\" names no %s in any row: check the query that made it.",
                       input->people.covered_by.name, sites->noun));
        return;
    }

    Crs crs = crs_describe(sites->call, people->space.srid);
    Vicinity vicinity = vicinity_of(sites, &input->layout, &crs);
    const char *prefix =
        units_prefix_cure(people) ? units_prefix_cure(people) : units_prefix_cure(&sites->layer);
    bool fails = is_plan && !vicinity_meets(&vicinity, &people->extent);

    REMARK(sites->call, fails ? ERROR : WARNING,
           fails ? "the extents of people and sites do not meet" : message,
           errcode(fails ? ERRCODE_INVALID_PARAMETER_VALUE : ERRCODE_NO_DATA),
           errdetail("The %s span %s, and the %s %s.", people->source->argument,
                     span_of(people, is_plan), sites->source->argument,
                     span_of(&sites->layer, is_plan)),
           errhint("%s", prefix ? prefix : why_apart(&people->extent, &vicinity)));
}

static bool covers_any_row(const Atoms *atoms)
{
    for (int atom = 0; atom < atoms->sites.count; atom++)
        if (atoms->n_points[atom] > 0)
            return true;
    return false;
}

void overlap_check(Input *input)
{
    People *people = &input->people;
    const Sites *sites = input->sites;
    const char *name = people->source->argument;

    if (overlap_reaches_anyone(input))
        return;
    people_look_again(people, NULL, NULL);
    if (sites->count == 0)
        REMARK(sites->call, WARNING,
               psprintf("%s has no rows to choose from", sites->source->argument),
               errcode(ERRCODE_NO_DATA),
               errhint("Check its import, and the conditions of its query."));
    else if (layer_exists(&people->layer) ? box_is_empty(&people->layer.extent)
                                          : people->source->n_rows == people->profile.skipped.count)
        REMARK(sites->call, WARNING,
               psprintf("%s has no rows%s, so every choice covers nobody", name,
                        people->source->n_rows > 0 ? " but those skipped" : ""),
               errcode(ERRCODE_NO_DATA),
               errhint("Check its import, and the conditions of its query."));
    else if (covers_any_row(&input->instance.atoms))
        REMARK(sites->call, WARNING,
               psprintf("every row of %s under a %s weighs 0", name, sites->noun),
               errcode(ERRCODE_NO_DATA), errhint("Check the column that holds the weight."));
    else
        report_no_reach(input);
}

bool *overlap_find_covering(Arena *arena, const Input *input)
{
    Call *call = input->sites->call;
    const Atoms *atoms = &input->instance.atoms;
    bool *covers = NEW_ZEROED(arena, bool, input->instance.n_sites);

    for (int atom = 0; atom < atoms->sites.count; atom++) {
        FOR_EACH (site, atoms->sites, atom)
            covers[site] |= atoms->people[atom] > 0;
        host_work(&call->host, list_size(&atoms->sites, atom));
    }
    return covers;
}

void check_ties(const Subject *subject)
{
    const Input *input = subject->input;
    const Answer *answer = subject->answer;
    const Instance *instance = &input->instance;
    int n_wanted = answer->n_sites - input->sites->n_fixed;
    int count = 0;

    if (n_wanted == 0 || input->sites->request->cost ||
        (answer->covered.weight > 0 && input->sites->n_fixed == 0))
        return;

    bool *covers = overlap_find_covering(subject->call->arena, input);
    bool is_free = true;

    for (int i = 0; i < answer->n_sites; i++)
        is_free &= !covers[answer->sites[i]] || instance->fixed[answer->sites[i]];
    for (int site = 0; site < instance->n_sites; site++)
        count += !covers[site] && !instance->fixed[site];
    arena_free(subject->call->arena, covers);
    if (is_free && count > n_wanted)
        REMARK(input->sites->call, NOTICE,
               psprintf("%d %s cover nobody, so ties alone decide which %d are chosen", count,
                        input->sites->source->argument, n_wanted),
               errhint("Ties say nothing about where to build. Use larger footprints, or only the "
                       "candidates that you would build on."));
}
