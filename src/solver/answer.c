#include "solver/answer.h"

#include "base/sum.h"

Census census_create(Arena *arena, const Instance *instance, const Answer *answers, int count)
{
    const Lists *all = &instance->atoms.squares;
    Arena *scratch = arena_open(arena->host);
    bool *used = NEW_ZEROED(scratch, bool, instance->n_squares);
    IntVector squares = {0};
    IntVector atoms = {0};

    for (int i = 0; i < count; i++)
        for (int at = 0; at < answers[i].n_squares; at++)
            used[answers[i].squares[at]] = true;
    for (int atom = 0; atom < all->count; atom++) {
        FOR_EACH (square, *all, atom) {
            if (used[square]) {
                PUSH(scratch, squares, square);
                PUSH(scratch, atoms, atom);
            }
        }
        host_work(arena->host, 1 + list_size(all, atom));
    }

    Census census = {.host = arena->host,
                     .instance = instance,
                     .atoms_of =
                         lists_by_label(arena, squares.items, squares.count, instance->n_squares),
                     .last_seen = NEW_ZEROED(arena, int, all->count)};

    for (int at = 0; at < atoms.count; at++)
        census.atoms_of.items[at] = atoms.items[census.atoms_of.items[at]];
    arena_close(scratch);
    return census;
}

typedef struct Count {
    int64_t points;
    Sum weight;
} Count;

static void count_atom(Count *count, const Atoms *atoms, int atom)
{
    count->points += atoms->n_points[atom];
    sum_add(&count->weight, atoms->weight[atom]);
}

static Cover cover_of(const Count *count)
{
    return (Cover){count->points, sum_value(&count->weight)};
}

Cover census_recount(Census *census, const Answer *answer, Cover *own, Cover *added)
{
    const Atoms *atoms = &census->instance->atoms;
    int recount = ++census->n_recounts;
    Count total = {0};

    for (int i = 0; i < answer->n_squares; i++) {
        Count all = {0};
        Count first = {0};

        FOR_EACH (atom, census->atoms_of, answer->squares[i]) {
            bool is_new = census->last_seen[atom] != recount;

            census->last_seen[atom] = recount;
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
        host_work(census->host, 4 * (int64_t)list_size(&census->atoms_of, answer->squares[i]) + 1);
    }
    return cover_of(&total);
}
