#include "model/answer.h"

#include "base/sum.h"

Recounter recounter_create(Arena *arena, const Instance *instance, const Answer *answers, int count)
{
    const Lists *all = &instance->atoms.sites;
    Arena *scratch = arena_open(arena->host);
    bool *used = NEW_ZEROED(scratch, bool, instance->n_sites);
    IntVector sites = {0};
    IntVector atoms = {0};

    for (int i = 0; i < count; i++)
        for (int at = 0; at < answers[i].n_sites; at++)
            used[answers[i].sites[at]] = true;
    for (int atom = 0; atom < all->count; atom++) {
        FOR_EACH (site, *all, atom) {
            if (used[site]) {
                PUSH(scratch, sites, site);
                PUSH(scratch, atoms, atom);
            }
        }
        host_work(arena->host, 1 + list_size(all, atom));
    }

    Recounter recounter = {.host = arena->host,
                           .instance = instance,
                           .atoms_of =
                               lists_by_label(arena, sites.items, sites.count, instance->n_sites),
                           .last_seen = NEW_ZEROED(arena, int, all->count)};

    for (int at = 0; at < atoms.count; at++)
        recounter.atoms_of.items[at] = atoms.items[recounter.atoms_of.items[at]];
    arena_close(scratch);
    return recounter;
}

typedef struct Count {
    int64_t points;
    Sum weight, people;
} Count;

static void count_atom(Count *count, const Atoms *atoms, int atom)
{
    count->points += atoms->n_points[atom];
    sum_add(&count->weight, atoms->weight[atom]);
    sum_add(&count->people, atoms->people[atom]);
}

static Cover cover_of(const Count *count)
{
    return (Cover){count->points, sum_value(&count->weight), sum_value(&count->people)};
}

Cover recount_answer(Recounter *recounter, const Answer *answer, Cover *own, Cover *added)
{
    ASSERT(answer->n_sites <= recounter->instance->n_sites);

    const Atoms *atoms = &recounter->instance->atoms;
    int recount = ++recounter->n_recounts;
    Count total = {0};

    for (int i = 0; i < answer->n_sites; i++) {
        Count all = {0};
        Count first = {0};

        FOR_EACH (atom, recounter->atoms_of, answer->sites[i]) {
            bool is_new = recounter->last_seen[atom] != recount;

            recounter->last_seen[atom] = recount;
            if (is_new)
                count_atom(&total, atoms, atom);
            if (own)
                count_atom(&all, atoms, atom);
            if (added && is_new)
                count_atom(&first, atoms, atom);
        }
        if (own)
            own[i] = cover_of(&all);
        if (added)
            added[i] = cover_of(&first);
        host_work(recounter->host,
                  4 * (int64_t)list_size(&recounter->atoms_of, answer->sites[i]) + 1);
    }
    return cover_of(&total);
}

void recount_sole(const Recounter *recounter, const Answer *answer, double *sole)
{
    const Atoms *atoms = &recounter->instance->atoms;
    Arena *scratch = arena_open(recounter->host);
    int *depth = NEW_ZEROED(scratch, int, atoms->sites.count);

    for (int i = 0; i < answer->n_sites; i++)
        FOR_EACH (atom, recounter->atoms_of, answer->sites[i])
            depth[atom]++;
    for (int i = 0; i < answer->n_sites; i++) {
        Sum sum = {0};

        FOR_EACH (atom, recounter->atoms_of, answer->sites[i])
            if (depth[atom] == 1)
                sum_add(&sum, atoms->weight[atom]);
        sole[i] = sum_value(&sum);
        host_work(recounter->host,
                  1 + 2 * (int64_t)list_size(&recounter->atoms_of, answer->sites[i]));
    }
    arena_close(scratch);
}
