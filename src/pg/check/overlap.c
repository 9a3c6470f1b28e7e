#include "pg/check/overlap.h"

#include "pg/measure/vicinity.h"

static bool covers_any_weight(const Atoms *atoms)
{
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
    Vicinity vicinity = vicinity_of(sites, &input->layout, 0, sites->count, &crs);
    bool fails = is_plan && !vicinity_meets(&vicinity, &people->extent);

    REMARK(sites->call, fails ? ERROR : WARNING,
           fails ? "the extents of people and sites do not meet" : message,
           errcode(fails ? ERRCODE_INVALID_PARAMETER_VALUE : ERRCODE_NO_DATA),
           errdetail("The %s span %s, and the %s %s.", people->source->argument,
                     span_of(people, is_plan), sites->source->argument,
                     span_of(&sites->layer, is_plan)),
           errhint("%s", why_apart(&people->extent, &vicinity)));
}

static bool covers_any_row(const Atoms *atoms)
{
    for (int atom = 0; atom < atoms->sites.count; atom++)
        if (atoms->n_points[atom] > 0)
            return true;
    return false;
}

bool overlap_check(Input *input)
{
    People *people = &input->people;
    const Sites *sites = input->sites;
    const char *name = people->source->argument;

    if (covers_any_weight(&input->instance.atoms))
        return true;
    people_look_again(people, NULL, NULL);
    if (sites->count == 0)
        REMARK(sites->call, WARNING,
               psprintf("%s has no rows to choose from", sites->source->argument),
               errcode(ERRCODE_NO_DATA),
               errhint("Check its import, and the conditions of its query."));
    else if (layer_exists(&people->layer) ? people->layer.first_row == 0
                                          : people->source->n_rows == people->n_skipped)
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
    return false;
}

/* Whether each site covers any weight. */
static bool *find_covering(const Input *input)
{
    Call *call = input->sites->call;
    const Atoms *atoms = &input->instance.atoms;
    bool *covers = NEW_ZEROED(call->arena, bool, input->instance.n_sites);

    for (int atom = 0; atom < atoms->sites.count; atom++) {
        FOR_EACH (site, atoms->sites, atom)
            covers[site] |= atoms->people[atom] > 0;
        host_work(&call->host, list_size(&atoms->sites, atom));
    }
    return covers;
}

/* The chosen sites that cover nobody and lie beyond the people seen so far. */
typedef struct Outsiders {
    const Box *extent;
    int count;
    int *sites;
    Vicinity *vicinities;
} Outsiders;

static bool none_is_outside(void *context)
{
    Outsiders *outsiders = context;

    while (outsiders->count > 0 &&
           vicinity_meets(&outsiders->vicinities[outsiders->count - 1], outsiders->extent))
        outsiders->count--;
    return outsiders->count == 0;
}

void overlap_note_outsiders(Input *input, const Answer *answer)
{
    Sites *sites = input->sites;
    const Layer *people = &input->people.layer;

    if (!layer_exists(people))
        return;

    Arena *arena = sites->call->arena;
    Crs crs = crs_describe(sites->call, people->space.srid);
    const bool *covers = find_covering(input);
    Outsiders outsiders = {&people->extent, 0, NEW(arena, int, answer->n_sites),
                           NEW(arena, Vicinity, answer->n_sites)};
    int count = 0;
    int first = 0;

    for (int i = 0; i < answer->n_sites; i++) {
        int site = answer->sites[i];

        if (covers[site])
            continue;
        outsiders.sites[outsiders.count] = site;
        outsiders.vicinities[outsiders.count] =
            vicinity_of(sites, &input->layout, site, site + 1, &crs);
        outsiders.count += !vicinity_meets(&outsiders.vicinities[outsiders.count], &people->extent);
    }
    if (outsiders.count > 0)
        people_look_again(&input->people, none_is_outside, &outsiders);
    for (int i = outsiders.count - 1; i >= 0; i--) {
        if (!vicinity_meets(&outsiders.vicinities[i], &people->extent)) {
            first = input->instance.rank[outsiders.sites[i]];
            count++;
        }
    }
    if (count > 0)
        REMARK(sites->call, NOTICE,
               psprintf("chosen %s %s%s outside the extent of the %s", sites->noun,
                        sites_key(sites, first),
                        count > 1 ? psprintf(" and %d more are", count - 1) : " is",
                        people->source->argument),
               errdetail("The %s span %s.", people->source->argument, extent_text(&people->extent)),
               errhint("It may be misplaced, or cover people who are not in your data. Correct it, "
                       "leave it out, or add those people."));
}

void overlap_note_ties(const Input *input, const Answer *answer)
{
    const Instance *instance = &input->instance;
    int n_wanted = answer->n_sites - input->sites->n_fixed;
    int count = 0;

    if (n_wanted == 0 || input->sites->request->cost ||
        (answer->covered.weight > 0 && input->sites->n_fixed == 0))
        return;

    const bool *covers = find_covering(input);

    for (int i = 0; i < answer->n_sites; i++)
        if (covers[answer->sites[i]] && !instance->fixed[answer->sites[i]])
            return;
    for (int site = 0; site < instance->n_sites; site++)
        count += !covers[site] && !instance->fixed[site];
    if (count > n_wanted)
        REMARK(input->sites->call, NOTICE,
               psprintf("%d %s cover nobody, so ties alone decide which %d are chosen", count,
                        input->sites->source->argument, n_wanted),
               errhint("Ties say nothing about where to build. Use larger footprints, or only the "
                       "candidates that you would build on."));
}
