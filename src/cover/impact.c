#include "cover/impact.h"

const double WHOLE_WEIGHT[1] = {1};

struct Impact {
    AtomTable *atoms;
    Tally *tally;
    Fade fade;
    int *within; /* scratch */
};

Impact *impact_create(Arena *arena, AtomTable *atoms, Tally *tally, Fade fade, int n_sites)
{
    Impact *impact = NEW(arena, Impact, 1);

    *impact = (Impact){atoms, tally, fade, NEW(arena, int, fade.n_rings > 1 ? n_sites : 0)};
    return impact;
}

bool fade_changes_weights(const Fade *fade)
{
    return fade->adds_up || fade->shares[fade->n_rings - 1] != 1;
}

static void add_for_each_site(Impact *impact, const int *sites, const int *rings, int count,
                              double weight)
{
    for (int i = 0; i < count; i++)
        atom_table_add(
            impact->atoms, &sites[i], 1,
            (Contribution){.weight = weight *
                                     impact->fade.shares[impact->fade.n_rings > 1 ? rings[i] : 0]});
}

/*
 * What a person loses from one ring to the next is an atom under the sites that have them within
 * the first. Returns the share that is left, for the atom under all the sites.
 */
static double add_inner_rings(Impact *impact, const int *sites, const int *rings, int count,
                              double weight)
{
    const double *shares = impact->fade.shares;
    int ring = impact->fade.n_rings;

    for (int i = 0; i < count; i++)
        ring = LESSER(ring, rings[i]);
    for (;;) {
        int next = impact->fade.n_rings;
        int n_within = 0;

        for (int i = 0; i < count; i++) {
            if (rings[i] <= ring)
                impact->within[n_within++] = sites[i];
            else
                next = LESSER(next, rings[i]);
        }
        if (n_within == count)
            return shares[ring];
        if (shares[ring] > shares[next])
            atom_table_add(impact->atoms, impact->within, n_within,
                           (Contribution){.weight = weight * (shares[ring] - shares[next])});
        ring = next;
    }
}

static void add_to_tally(const Impact *impact, const int *sites, const int *rings, int count,
                         double weight)
{
    int n_rings = impact->fade.n_rings;
    int ring = n_rings;

    for (int i = 0; i < count; i++)
        if (impact->tally->is_chosen[sites[i]])
            ring = LESSER(ring, n_rings > 1 ? rings[i] : 0);
    if (ring < n_rings)
        sum_add(&impact->tally->in_ring[ring], weight);
    if (count > 0)
        sum_add(&impact->tally->reachable, weight);
}

void impact_add(Impact *impact, const int *sites, const int *rings, int count, Contribution share)
{
    if (impact->tally)
        add_to_tally(impact, sites, rings, count, share.weight);
    if (!impact->atoms)
        return;
    share.people = share.weight;
    if (impact->fade.adds_up) {
        add_for_each_site(impact, sites, rings, count, share.weight);
        share.weight = 0;
    } else if (impact->fade.n_rings > 1 && count > 0) {
        share.weight *= add_inner_rings(impact, sites, rings, count, share.weight);
    } else {
        share.weight *= impact->fade.shares[0];
    }
    atom_table_add(impact->atoms, sites, count, share);
}
