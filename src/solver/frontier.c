#include "solver/frontier.h"

#include "solver/clash.h"

static Lists find_later_clashes(Arena *arena, const Problem *problem)
{
    Arena *scratch = arena_open(problem->host);
    ClashIndex *clashes = problem->n_squares > 1 ? clash_index_of(scratch, problem) : NULL;
    ListsBuilder later = {0};

    for (int square = 0; square < problem->n_squares; square++) {
        int count = clash_index_find(clashes, square);

        for (int i = 0; i < count && clashes; i++)
            if (clashes->found[i] > square)
                PUSH(arena, later.items, clashes->found[i]);
        lists_end(arena, &later);
    }
    arena_close(scratch);
    return lists_built(arena, &later);
}

static int take_bit(IntVector *unused, int *n_bits)
{
    return unused->count > 0 ? unused->items[--unused->count] : (*n_bits)++;
}

Frontier frontier_create(Arena *arena, const Problem *problem)
{
    Frontier frontier = {.atom_bit = ints_filled(arena, -1, problem->n_atoms),
                         .square_bit = ints_filled(arena, -1, problem->n_squares),
                         .first_clash = ints_ascending(arena, problem->n_squares),
                         .later_clashes = find_later_clashes(arena, problem)};
    IntVector unused = {0};
    int n_bits = 0;

    /* A turn takes its bits before it gives any back, so no bit means two things in one turn. */
    for (int square = 0; square < problem->n_squares; square++) {
        FOR_EACH (atom, problem->atoms_of, square)
            if (frontier.atom_bit[atom] < 0)
                frontier.atom_bit[atom] = take_bit(&unused, &n_bits);
        FOR_EACH (later, frontier.later_clashes, square) {
            if (frontier.square_bit[later] < 0) {
                frontier.square_bit[later] = take_bit(&unused, &n_bits);
                frontier.first_clash[later] = square;
            }
        }
        FOR_EACH (atom, problem->atoms_of, square)
            if (is_last_square(problem, atom, square))
                PUSH(arena, unused, frontier.atom_bit[atom]);
        if (frontier.square_bit[square] >= 0)
            PUSH(arena, unused, frontier.square_bit[square]);
        host_work(problem->host, 4 + 2 * (int64_t)list_size(&problem->atoms_of, square));
    }
    frontier.n_words = n_bits / 64 + 1;
    return frontier;
}
