#include "blocks/sweep_order.h"

#include "base/sort.h"

enum {
    TOO_SMALL_TO_MATTER = 6,
};

/* Each leans a little, so that a lattice is swept row by row. */
static const double DIRECTIONS[][2] = {{1, 0x1p-10}, {0x1p-10, 1}, {1, 1.001}, {1, -1.001}};

/* The sum, over the sweep, of the squared number of atoms with sites on both sides. */
static double order_cost(const Problem *block, const int *order, int *seen)
{
    double cost = 0;
    int open = 0;

    memset(seen, 0, (size_t)block->n_atoms * sizeof(int));
    for (int i = 0; i < block->n_sites; i++) {
        FOR_EACH (atom, block->atoms_of, order[i]) {
            open += seen[atom] == 0;
            open -= ++seen[atom] == list_size(&block->sites_of, atom);
        }
        cost += (double)open * open;
        host_work(block->host, 1 + list_size(&block->atoms_of, order[i]));
    }
    return cost;
}

static void order_along(const Problem *block, const double *direction, Keyed *entries, int *order)
{
    Position base = problem_centre(block, 0);

    for (int site = 0; site < block->n_sites; site++) {
        Position at = problem_centre(block, site);
        double offset = (at.x - base.x) * direction[0] + (at.y - base.y) * direction[1];

        entries[site] = (Keyed){key_of_double(offset), site};
    }
    sort_into(block->host, entries, block->n_sites, order);
}

/* Breadth first through shared atoms, which follows a block that bends. */
static void order_outwards(Arena *scratch, const Problem *block, const int *starts, int *order)
{
    bool *placed = NEW_ZEROED(scratch, bool, block->n_sites);
    bool *crossed = NEW_ZEROED(scratch, bool, block->n_atoms);
    int count = 0;

    for (int next = 0, start = 0; next < block->n_sites; next++) {
        if (next == count) {
            while (placed[starts[start]])
                start++;
            placed[order[count++] = starts[start]] = true;
        }
        FOR_EACH (atom, block->atoms_of, order[next]) {
            if (crossed[atom])
                continue;
            crossed[atom] = true;
            FOR_EACH (site, block->sites_of, atom)
                if (!placed[site])
                    placed[order[count++] = site] = true;
        }
        host_work(block->host, 2 * (int64_t)list_size(&block->atoms_of, order[next]));
    }
}

const Problem *sweep_order_block(Arena *arena, const Problem *problem, const int *sites, int count)
{
    if (count <= TOO_SMALL_TO_MATTER)
        return problem_restrict(arena, problem, sites, count, NULL);

    Arena *scratch = arena_open(problem->host);
    const Problem *block = problem_restrict(scratch, problem, sites, count, NULL);
    Keyed *entries = NEW(scratch, Keyed, count);
    int *seen = NEW(scratch, int, block->n_atoms);
    int *order = NEW(scratch, int, count);
    int *best = NEW(scratch, int, count);
    int n_directions = sizeof DIRECTIONS / sizeof *DIRECTIONS;
    double least = 0;

    for (int i = 0; i <= n_directions; i++) {
        if (i < n_directions)
            order_along(block, DIRECTIONS[i], entries, order);
        else if (!block->spacing)
            order_outwards(scratch, block, best, order);
        else
            break;

        double cost = order_cost(block, order, seen);

        if (i == 0 || cost < least) {
            memcpy(best, order, (size_t)count * sizeof(int));
            least = cost;
        }
    }
    block = problem_restrict(arena, block, best, count, NULL);
    arena_close(scratch);
    return block;
}
