#include "solver/field.h"

#include <math.h>

#include "base/sort.h"
#include "base/sum.h"
#include "solver/clash.h"

/* Covers the rounding of a plain float8 sum. */
static const double SUM_MARGIN = 1 + 0x1p-20;

static void sort_out_squares(Arena *arena, Field *field)
{
    const Instance *instance = field->instance;
    int n = instance->n_squares;
    Arena *scratch = arena_open(arena->host);
    bool *barred = NEW_ZEROED(scratch, bool, n);

    for (int square = 0; square < n; square++)
        if (instance->fixed[square])
            PUSH(arena, field->fixed, square);
    if (instance->spacing && field->fixed.count > 0) {
        ClashIndex *clashes =
            clash_index_create(scratch, instance->spacing, ints_ascending(scratch, n), n);

        for (int i = 0; i < field->fixed.count; i++)
            for (int at = clash_index_find(clashes, field->fixed.items[i]) - 1; at >= 0; at--)
                barred[clashes->found[at]] = true;
    }
    for (int square = 0; square < n; square++)
        if (!instance->fixed[square] && !barred[square])
            PUSH(arena, field->free, square);
    arena_close(scratch);
}

Field field_create(Arena *arena, const Instance *instance)
{
    const Atoms *atoms = &instance->atoms;
    Field field = {.instance = instance,
                   .weight = atoms->weight,
                   .own = NEW_ZEROED(arena, double, instance->n_squares)};
    Sum base = {0};

    sort_out_squares(arena, &field);
    if (field.fixed.count > 0)
        field.weight = NEW(arena, double, atoms->squares.count);
    for (int atom = 0; atom < atoms->squares.count; atom++) {
        if (field.fixed.count > 0) {
            bool covered = false;

            FOR_EACH (square, atoms->squares, atom)
                covered |= instance->fixed[square];
            field.weight[atom] = covered ? 0 : atoms->weight[atom];
            sum_add(&base, covered ? atoms->weight[atom] : 0);
        }

        double weight = field.weight[atom];

        FOR_EACH (square, atoms->squares, atom)
            field.own[square] += weight;
        field.total += weight;
        field.has_fractions |= atoms->weight[atom] != floor(atoms->weight[atom]);
        host_work(arena->host, 1 + list_size(&atoms->squares, atom));
    }
    field.base = sum_value(&base);
    return field;
}

double field_ceiling(Host *host, const Field *field, int count)
{
    if (field->instance->spacing)
        return field->total;

    Arena *scratch = arena_open(host);
    Keyed *lightest = NEW(scratch, Keyed, field->free.count);
    double sum = 0;

    for (int i = 0; i < field->free.count; i++)
        lightest[i] =
            (Keyed){key_of_double(field->own[field->free.items[i]]) >> 40, field->free.items[i]};
    sort_keyed(host, lightest, field->free.count);
    for (int i = 0; i < count; i++)
        sum += field->own[lightest[i].item];
    arena_close(scratch);
    return fmin(sum, field->total);
}

static Weight common_divisor(Weight a, Weight b)
{
    while (b > 0) {
        Weight rest = a % b;

        a = b;
        b = rest;
    }
    return a;
}

/* Lists the atoms that weigh something under the numbered squares, with their scaled weights. */
static void scale_atoms(Arena *arena, const Field *field, const int *number, Problem *parts,
                        Scaled *scaled)
{
    const Lists *all = &field->instance->atoms.squares;
    Lists *kept = &parts->squares_of;
    /* In two halves, as 2^shift itself may be beyond a double. */
    double half = ldexp(1, scaled->terms.shift / 2);
    double other_half = ldexp(1, scaled->terms.shift - scaled->terms.shift / 2);

    *kept = (Lists){0, NEW(arena, int, (int64_t)all->count + 1), NEW(arena, int, lists_total(all))};
    kept->start[0] = 0;
    parts->weight = NEW(arena, Weight, all->count);
    parts->atom_origin = NEW(arena, int, all->count);
    for (int atom = 0; atom < all->count; atom++) {
        int end = lists_total(kept);

        host_work(arena->host, 4 + list_size(all, atom));
        FOR_EACH (square, *all, atom) {
            kept->items[end] = number[square];
            end += number[square] >= 0;
        }
        if (end == lists_total(kept) || field->weight[atom] == 0)
            continue;

        double exact = field->weight[atom] * half * other_half;
        Weight weight = (Weight)exact;

        scaled->n_rounded += weight == 0 || (double)weight != exact;
        if (weight == 0)
            continue;
        scaled->terms.unit = common_divisor(weight, scaled->terms.unit);
        parts->weight[kept->count] = weight;
        parts->atom_origin[kept->count] = atom;
        kept->start[++kept->count] = end;
    }
    kept->items = arena_resize(arena, kept->items, lists_total(kept), sizeof(int));
}

Scaled field_scale(Arena *arena, const Field *field, double ceiling, double epsilon)
{
    const Instance *instance = field->instance;
    int exponent = 0;

    (void)frexp(ceiling, &exponent);

    Scaled scaled = {.terms = {.shift = WEIGHT_BITS - exponent,
                               .base = field->base,
                               .n_fixed = field->fixed.count,
                               .epsilon = epsilon}};
    Problem parts = {.instance = instance,
                     .spacing = instance->spacing,
                     .origin = NEW(arena, int, field->free.count)};
    int *number = ints_filled(arena, -1, instance->n_squares);

    for (int i = 0; i < field->free.count; i++) {
        int square = field->free.items[i];

        if (field->own[square] <= ceiling * SUM_MARGIN) {
            number[square] = parts.n_squares;
            parts.origin[parts.n_squares++] = square;
        }
    }
    scale_atoms(arena, field, number, &parts, &scaled);
    arena_free(arena, number);
    if (scaled.terms.unit == 0)
        scaled.terms.unit = INT64_C(1) << WEIGHT_BITS;
    scaled.problem = problem_link(arena, parts);
    return scaled;
}
