#include "pg/study/burden.h"

static People open_people(const Study *study, const char *group)
{
    Request request = study->request;
    Source *source = input_open(study->call, &request.people);

    if (group && study->input->people.is_raster)
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("groups cannot be used where people is a raster"),
                errhint("Leave out groups, and ask again with a raster of each group as people."));
    if (group)
        column_chosen(source, "groups", request.weight = group, NULL);
    return people_open(source, &request);
}

void burden_check_groups(const Study *study)
{
    for (int i = 0; i < study->keys[KEY_GROUPS].count; i++)
        open_people(study, study->keys[KEY_GROUPS].texts[i]);
}

static const Tally *read_tally(const Study *study, const Answer *answer, const char *group)
{
    Input *input = study->input;
    People people = open_people(study, group);

    people.tally = input_tally(input, answer->sites, answer->n_sites);
    people_tally(&people, input->sites, &input->layout, input->shapes);
    return people.tally;
}

const Burden *burden_of(const Study *study, const Answer *answer)
{
    const Given *groups = &study->keys[KEY_GROUPS];
    const Input *input = study->input;
    int n_rings = study->request.fade.n_rings;
    Burden *burdens = NEW(study->call->arena, Burden, groups->count + 1);

    for (int i = 0; i <= groups->count; i++) {
        const char *who = i > 0 ? groups->texts[i - 1] : NULL;
        const Tally *tally = !who && input->people.tally && answer->sites == input->proposal.items
                                 ? input->people.tally
                                 : read_tally(study, answer, who);
        double affected = 0;

        burdens[i] =
            (Burden){who, NEW(study->call->arena, double, n_rings), sum_value(&tally->reachable)};
        for (int ring = 0; ring < n_rings; ring++) {
            affected += sum_value(&tally->in_ring[ring]);
            burdens[i].affected[ring] = fmin(affected, burdens[i].reachable);
        }
    }
    return burdens;
}
