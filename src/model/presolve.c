#include "model/presolve.h"

#include <math.h>

#include "base/sort.h"
#include "base/sum.h"
#include "model/conflicts.h"

/* Covers the rounding of a plain float8 sum. */
static const double SUM_MARGIN = 1 + 0x1p-20;

static void sort_out_sites(Arena *arena, Presolved *presolved)
{
    const Instance *instance = presolved->instance;
    int n = instance->n_sites;
    Arena *scratch = arena_open(arena->host);
    bool *barred = NEW_ZEROED(scratch, bool, n);

    for (int site = 0; site < n; site++)
        if (instance->fixed[site])
            PUSH(arena, presolved->fixed, site);
    if (instance->spacing && presolved->fixed.count > 0) {
        ConflictIndex *conflicts =
            conflict_index_create(scratch, instance->spacing, ints_ascending(scratch, n), n);

        for (int i = 0; i < presolved->fixed.count; i++)
            for (int at = conflict_index_find(conflicts, presolved->fixed.items[i]) - 1; at >= 0;
                 at--)
                barred[conflicts->found[at]] = true;
    }
    for (int site = 0; site < n; site++)
        if (!instance->fixed[site] && !barred[site])
            PUSH(arena, presolved->free, site);
    arena_close(scratch);
}

Presolved presolve(Arena *arena, const Instance *instance)
{
    const Atoms *atoms = &instance->atoms;
    Presolved presolved = {.instance = instance,
                           .weight = atoms->weight,
                           .own = NEW_ZEROED(arena, double, instance->n_sites)};
    Sum base = {0};

    sort_out_sites(arena, &presolved);
    if (presolved.fixed.count > 0)
        presolved.weight = NEW(arena, double, atoms->sites.count);
    for (int atom = 0; atom < atoms->sites.count; atom++) {
        if (presolved.fixed.count > 0) {
            bool covered = false;

            FOR_EACH (site, atoms->sites, atom)
                covered |= instance->fixed[site];
            presolved.weight[atom] = covered ? 0 : atoms->weight[atom];
            sum_add(&base, covered ? atoms->weight[atom] : 0);
        }

        double weight = presolved.weight[atom];

        FOR_EACH (site, atoms->sites, atom)
            presolved.own[site] += weight;
        presolved.total += weight;
        presolved.has_fractions |= atoms->weight[atom] != floor(atoms->weight[atom]);
        host_work(arena->host, 1 + list_size(&atoms->sites, atom));
    }
    presolved.base = sum_value(&base);
    return presolved;
}

double presolve_ceiling(Host *host, const Presolved *presolved, int count)
{
    if (presolved->instance->spacing)
        return presolved->total;

    Arena *scratch = arena_open(host);
    Keyed *lightest = NEW(scratch, Keyed, presolved->free.count);
    double sum = 0;

    for (int i = 0; i < presolved->free.count; i++)
        lightest[i] = (Keyed){key_of_double(presolved->own[presolved->free.items[i]]) >> 40,
                              presolved->free.items[i]};
    sort_keyed(host, lightest, presolved->free.count);
    for (int i = 0; i < count; i++)
        sum += presolved->own[lightest[i].item];
    arena_close(scratch);
    return fmin(sum, presolved->total);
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

/* Lists the atoms that weigh something under the numbered sites, with their scaled weights. */
static void scale_atoms(Arena *arena, const Presolved *presolved, const int *number, Problem *parts,
                        Scaled *scaled)
{
    const Lists *all = &presolved->instance->atoms.sites;
    Lists *kept = &parts->sites_of;
    /* In two halves, as 2^shift itself may be beyond a double. */
    double half = ldexp(1, scaled->scale.shift / 2);
    double other_half = ldexp(1, scaled->scale.shift - scaled->scale.shift / 2);

    *kept = (Lists){0, NEW(arena, int, (int64_t)all->count + 1), NEW(arena, int, lists_total(all))};
    kept->start[0] = 0;
    parts->weight = NEW(arena, Weight, all->count);
    parts->atom_origin = NEW(arena, int, all->count);
    for (int atom = 0; atom < all->count; atom++) {
        int end = lists_total(kept);

        host_work(arena->host, 4 + list_size(all, atom));
        FOR_EACH (site, *all, atom) {
            kept->items[end] = number[site];
            end += number[site] >= 0;
        }
        if (end == lists_total(kept) || presolved->weight[atom] == 0)
            continue;

        double exact = presolved->weight[atom] * half * other_half;
        Weight weight = (Weight)exact;

        scaled->n_rounded += weight == 0 || (double)weight != exact;
        if (weight == 0)
            continue;
        scaled->scale.unit = common_divisor(weight, scaled->scale.unit);
        parts->weight[kept->count] = weight;
        parts->atom_origin[kept->count] = atom;
        kept->start[++kept->count] = end;
    }
    kept->items = arena_resize(arena, kept->items, lists_total(kept), sizeof(int));
}

Scaled presolve_scale(Arena *arena, const Presolved *presolved, double ceiling)
{
    const Instance *instance = presolved->instance;
    int exponent = 0;

    (void)frexp(ceiling, &exponent);

    Scaled scaled = {.scale = {.shift = WEIGHT_BITS - exponent,
                               .base = presolved->base,
                               .n_fixed = presolved->fixed.count}};
    Problem parts = {.instance = instance,
                     .spacing = instance->spacing,
                     .origin = NEW(arena, int, presolved->free.count)};
    int *number = ints_filled(arena, -1, instance->n_sites);

    for (int i = 0; i < presolved->free.count; i++) {
        int site = presolved->free.items[i];

        if (presolved->own[site] <= ceiling * SUM_MARGIN) {
            number[site] = parts.n_sites;
            parts.origin[parts.n_sites++] = site;
        }
    }
    scale_atoms(arena, presolved, number, &parts, &scaled);
    arena_free(arena, number);
    if (scaled.scale.unit == 0)
        scaled.scale.unit = INT64_C(1) << WEIGHT_BITS;
    scaled.problem = problem_link(arena, parts);
    return scaled;
}
