#include "pg/page/terms.h"

#include "mb/pg_wchar.h"

const char *as_utf8(const char *given)
{
    if (!given || GetDatabaseEncoding() == PG_SQL_ASCII)
        return given;
    return pg_server_to_any(given, (int)strlen(given), PG_UTF8);
}

Totals totals_of(const Study *study, const Answer *answer)
{
    return (Totals){answer->n_sites, value_as_number(&study->input->values, answer->value),
                    answer->covered.people, answer->covered.weight, answer->sites};
}

const char *name_of_site(const Study *study, int site)
{
    int rank = study->input->instance.rank[site];
    const SiteExtra *extra = study->input->sites->rows.items[rank].extra;

    return as_utf8(extra && extra->label ? extra->label : sites_key(study->input->sites, rank));
}

static const char *name_of(const Column *column)
{
    return column_exists(column) ? as_utf8(column->name) : NULL;
}

static PeopleForm form_of(const People *people)
{
    if (!layer_exists(&people->layer))
        return FORM_LISTS;
    if (people->is_raster)
        return FORM_CELLS;
    return people->profile.n_polygons == 0 ? FORM_POINTS
           : people->profile.n_points == 0 ? FORM_POLYGONS
                                           : FORM_POINTS_AND_POLYGONS;
}

static Measure measure_of(const Study *study)
{
    const Sites *sites = study->input->sites;

    if (!study->input->shapes || sites->count == 0)
        return MEASURE_NONE;
    if (sites->space.geodetic)
        return MEASURE_ON_GLOBE;
    return crs_describe(study->call, sites->space.srid).kind == CRS_UNKNOWN ? MEASURE_IN_OWN_UNITS
                                                                            : MEASURE_ON_MAP;
}

static double reachable_people(const Study *study)
{
    const Atoms *atoms = &study->input->instance.atoms;
    Sum total = {0};

    for (int atom = 0; atom < atoms->sites.count; atom++) {
        sum_add(&total, atoms->people[atom]);
        host_work(&study->call->host, 2);
    }
    return sum_value(&total);
}

Reading reading_of(const Study *study)
{
    const Input *input = study->input;
    const Sites *sites = input->sites;
    const People *people = &input->people;
    const Request *request = &study->request;

    return (Reading){.reachable = reachable_people(study),
                     .total_value = value_as_number(&input->values, input->values.total),
                     .form = form_of(people),
                     .weight_column = name_of(column_exists(&people->weight) ? &people->weight
                                                                             : &people->n_points),
                     .value_column = name_of(&sites->value),
                     .cost_column = name_of(&sites->cost),
                     .n_sites = sites->count,
                     .n_fixed = sites->n_fixed,
                     .n_required = study->question.required.count,
                     .n_refused = study->question.refused.count,
                     .radius = {request->radius, name_of(&sites->radius)},
                     .min_distance = {request->min_distance, name_of(&sites->distance)},
                     .n_rings = request->fade.n_rings,
                     .fade = request->fade.shares,
                     .adds_up = request->fade.adds_up,
                     .measure = measure_of(study),
                     .srid = sites->space.srid};
}

Lines lines_of_study(const Study *study)
{
    Lines lines = {0};

    for (Key key = 0; key < N_KEYS; key++)
        if (study->keys[key].is_given)
            PUSH(study->call->arena, lines,
                 as_utf8(psprintf("\"%s\": %s", key_name(key), given_as_json(&study->keys[key]))));
    return lines;
}
