#include "blocks/frontier.h"

#include "model/conflicts.h"

static int take_bit(IntVector *unused, int *n_bits)
{
    return unused->count > 0 ? unused->items[--unused->count] : (*n_bits)++;
}

Frontier frontier_create(Arena *arena, const Problem *problem)
{
    Frontier frontier = {.atom_bit = ints_filled(arena, -1, problem->n_atoms),
                         .site_bit = ints_filled(arena, -1, problem->n_sites),
                         .first_conflict = ints_ascending(arena, problem->n_sites),
                         .later_conflicts = conflicts_list(arena, problem, true)};
    IntVector unused = {0};
    int n_bits = 0;

    /* A turn takes its bits before it gives any back, so no bit means two things in one turn. */
    for (int site = 0; site < problem->n_sites; site++) {
        FOR_EACH (atom, problem->atoms_of, site)
            if (frontier.atom_bit[atom] < 0)
                frontier.atom_bit[atom] = take_bit(&unused, &n_bits);
        FOR_EACH (later, frontier.later_conflicts, site) {
            if (frontier.site_bit[later] < 0) {
                frontier.site_bit[later] = take_bit(&unused, &n_bits);
                frontier.first_conflict[later] = site;
            }
        }
        FOR_EACH (atom, problem->atoms_of, site)
            if (is_last_site(problem, atom, site))
                PUSH(arena, unused, frontier.atom_bit[atom]);
        if (frontier.site_bit[site] >= 0)
            PUSH(arena, unused, frontier.site_bit[site]);
        host_work(problem->host, 4 + 2 * (int64_t)list_size(&problem->atoms_of, site));
    }
    frontier.n_words = n_bits / 64 + 1;
    return frontier;
}
