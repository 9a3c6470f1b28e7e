#include "solver/selection.h"

enum {
    QUEUE_WORK = 6,
};

static inline void mark_stale(Selection *selection, int square)
{
    if (!selection->is_stale[square]) {
        selection->is_stale[square] = true;
        selection->stale.items[selection->stale.count++] = square;
    }
}

Selection *selection_create(Arena *arena, const Problem *problem)
{
    Selection *selection = NEW(arena, Selection, 1);
    int n = problem->n_squares;

    *selection = (Selection){.problem = problem,
                             .squares = NEW(arena, int, n),
                             .place = ints_filled(arena, -1, n),
                             .marginal = NEW(arena, Weight, n),
                             .bars = NEW_ZEROED(arena, int, n),
                             .depth = NEW_ZEROED(arena, int, problem->n_atoms),
                             .owners = NEW_ZEROED(arena, int, problem->n_atoms),
                             .addable = queue_create(arena, n),
                             .droppable = queue_create(arena, n),
                             .clashes = clash_index_of(arena, problem),
                             .stale = {.items = NEW(arena, int, n), .capacity = n},
                             .is_stale = NEW_ZEROED(arena, bool, n)};
    for (int square = 0; square < n; square++) {
        selection->marginal[square] = problem->own[square];
        mark_stale(selection, square);
    }
    return selection;
}

static void refresh_queues(Selection *selection)
{
    for (int i = 0; i < selection->stale.count; i++) {
        int square = selection->stale.items[i];
        int rank = problem_rank(selection->problem, square);
        bool chosen = selection->place[square] >= 0;
        bool barred = selection->bars[square] > 0;

        selection->is_stale[square] = false;
        if (chosen || barred)
            queue_remove(&selection->addable, square);
        else
            queue_set(&selection->addable, square, selection->marginal[square], rank);
        if (!chosen || barred)
            queue_remove(&selection->droppable, square);
        else
            queue_set(&selection->droppable, square, -selection->marginal[square], -rank);
        host_work(selection->problem->host, QUEUE_WORK);
    }
    selection->stale.count = 0;
}

void selection_hold(Selection *selection, int square, int change)
{
    selection->bars[square] += change;
    mark_stale(selection, square);
}

/* Adds (change = 1) or drops (-1) a square's cover. Its own marginal is the same either way. */
static void shift_cover(Selection *selection, int square, int change)
{
    const Problem *problem = selection->problem;
    Weight own_marginal = selection->marginal[square];
    int64_t work = list_size(&problem->atoms_of, square);

    FOR_EACH (atom, problem->atoms_of, square) {
        int others = selection->depth[atom] - (change < 0);
        int only_other = selection->owners[atom] ^ (change < 0 ? square : 0);
        Weight relief = change * problem->weight[atom];

        selection->depth[atom] += change;
        selection->owners[atom] ^= square;
        if (others == 1) {
            selection->marginal[only_other] -= relief;
            mark_stale(selection, only_other);
        } else if (others == 0) {
            FOR_EACH (other, problem->squares_of, atom) {
                selection->marginal[other] -= relief;
                mark_stale(selection, other);
            }
            work += list_size(&problem->squares_of, atom);
        }
    }
    selection->marginal[square] = own_marginal;
    selection->weight += (Wide)change * own_marginal;
    mark_stale(selection, square);

    int n_clashes = clash_index_find(selection->clashes, square);

    for (int i = 0; i < n_clashes; i++)
        selection_hold(selection, selection->clashes->found[i], change);
    host_work(problem->host, 1 + work);
}

void selection_add(Selection *selection, int square)
{
    selection->place[square] = selection->count;
    selection->squares[selection->count++] = square;
    shift_cover(selection, square, 1);
}

void selection_drop(Selection *selection, int square)
{
    int last = selection->squares[--selection->count];

    selection->squares[selection->place[square]] = last;
    selection->place[last] = selection->place[square];
    selection->place[square] = -1;
    shift_cover(selection, square, -1);
}

int selection_cheapest(Selection *selection)
{
    refresh_queues(selection);
    return queue_first(&selection->addable);
}

int selection_dearest(Selection *selection)
{
    refresh_queues(selection);
    return queue_first(&selection->droppable);
}

void selection_adopt(Selection *selection, const int *squares, int count, int most)
{
    for (int i = 0; i < count && selection->count < most; i++)
        if (selection_allows(selection, squares[i]))
            selection_add(selection, squares[i]);
}

bool selection_resize(Selection *selection, int count)
{
    while (selection->count > count)
        selection_drop(selection, selection_dearest(selection));
    while (selection->count < count) {
        int square = selection_cheapest(selection);

        if (square < 0)
            return false;
        selection_add(selection, square);
    }
    return true;
}
