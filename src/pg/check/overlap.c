#include "pg/check/overlap.h"

#include "pg/check/units.h"

static bool covers_any_weight(const Atoms *atoms)
{
    for (int atom = 0; atom < atoms->sites.count; atom++)
        if (atoms->weight[atom] > 0)
            return true;
    return false;
}

static const char *why_apart(const Layer *points, const Layer *sites)
{
    const Box *extent = &points->extent;
    Box swapped = {extent->min_y, extent->min_x, extent->max_y, extent->max_x};

    if (boxes_meet(extent, &sites->extent))
        return "Check that the squares are as large as you meant, in the units of their SRID.";
    if (boxes_meet(&swapped, &sites->extent))
        return "One layer seems to have x and y swapped: longitude comes first. ST_FlipCoordinates "
               "swaps them back.";
    return "Check that both layers are of the same place, and truly in the same coordinate system.";
}

bool overlap_check(const Input *input)
{
    const People *points = &input->points;
    const Sites *sites = input->sites;
    const char *name = points->source->argument;

    if (sites->count == 0)
        ereport(WARNING, errcode(ERRCODE_NO_DATA),
                errmsg("%s has no rows to choose from", sites->source->argument),
                errhint("Check its import, and the conditions of its query."));
    else if (covers_any_weight(&input->instance.atoms))
        return true;
    else if (points->source->n_rows == points->n_skipped)
        ereport(WARNING, errcode(ERRCODE_NO_DATA),
                errmsg("%s has no rows%s, so every choice covers nobody", name,
                       points->n_skipped > 0 ? " but those skipped" : ""),
                errhint("Check its import, and the conditions of its query."));
    else if (input->instance.atoms.sites.count > 0)
        ereport(WARNING, errcode(ERRCODE_NO_DATA),
                errmsg("every row of %s under a square weighs 0", name),
                errhint("Check the column that holds the weight."));
    else if (!layer_exists(&points->layer))
        ereport(WARNING, errcode(ERRCODE_NO_DATA), errmsg("no square covers any point"),
                errhint("Column \"%s\" names no square in any row: check the query that made it.",
                        points->covered_by.name));
    else
        ereport(WARNING, errcode(ERRCODE_NO_DATA), errmsg("no square covers any point"),
                errdetail("The points span %s, and the squares %s.",
                          extent_text(&points->layer.extent), extent_text(&sites->layer.extent)),
                errhint("%s", why_apart(&points->layer, &sites->layer)));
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
            covers[site] |= atoms->weight[atom] > 0;
        host_work(&call->host, list_size(&atoms->sites, atom));
    }
    return covers;
}

void overlap_note_outsiders(const Input *input, const Answer *answer)
{
    Sites *sites = input->sites;
    const Layer *points = &input->points.layer;
    const bool *covers = NULL;
    Shape shape = {0};
    int count = 0;
    int first = 0;

    for (int i = answer->n_sites - 1; i >= 0 && layer_exists(points); i--) {
        int site = answer->sites[i];

        sites_shape(sites, input->instance.rank[site], &shape);
        if (boxes_meet(&shape.box, &points->extent))
            continue;
        /* A geodesic edge can reach past the box of its ends. */
        covers = covers ? covers : find_covering(input);
        if (!covers[site]) {
            first = input->instance.rank[site];
            count++;
        }
    }
    if (count > 0)
        ereport(NOTICE,
                errmsg("chosen square %s%s outside the extent of the points",
                       sites_key(sites, first),
                       count > 1 ? psprintf(" and %d more are", count - 1) : " is"),
                errdetail("The points span %s.", extent_text(&points->extent)),
                errhint("It may be misplaced, or cover people who are not in your data. Correct "
                        "it, leave it out, or add those people."));
}

void overlap_note_ties(const Input *input, const Answer *answer)
{
    const Instance *instance = &input->instance;
    int n_wanted = answer->n_sites - input->sites->n_fixed;
    int count = 0;

    if (n_wanted == 0 || (answer->covered.weight > 0 && input->sites->n_fixed == 0))
        return;

    const bool *covers = find_covering(input);

    for (int i = 0; i < answer->n_sites; i++)
        if (covers[answer->sites[i]] && !instance->fixed[answer->sites[i]])
            return;
    for (int site = 0; site < instance->n_sites; site++)
        count += !covers[site] && !instance->fixed[site];
    if (count > n_wanted)
        ereport(NOTICE,
                errmsg("%d squares cover nobody, and any %d of them are as good as those chosen",
                       count, n_wanted),
                errhint("Ties say nothing about where to build. Use larger footprints, or only the "
                        "candidates that you would build on."));
}
