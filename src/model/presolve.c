#include "model/presolve.h"

#include <math.h>

#include "base/sort.h"
#include "base/sum.h"
#include "model/conflicts.h"

/* Covers the rounding of a plain float8 sum. */
static const double SUM_MARGIN = 1 + 0x1p-20;

enum {
    FIXING_PASSES = 8,
};

typedef struct Sifter {
    Presolved *presolved;
    ConflictIndex *conflicts;
    bool *barred;
    WholeValue *fixed_value, *free_value; /* in each zone */
} Sifter;

static void fix_site(Arena *arena, Sifter *sifter, int site)
{
    ASSERT(!sifter->presolved->is_fixed[site]);

    Presolved *presolved = sifter->presolved;
    int zone = zone_of(&presolved->zones, site);

    PUSH(arena, presolved->fixed, site);
    presolved->is_fixed[site] = true;
    presolved->base_value += instance_value(presolved->instance, site);
    if (zone != NO_ZONE)
        sifter->fixed_value[zone] += instance_value(presolved->instance, site);
    if (!sifter->conflicts)
        return;
    for (int at = conflict_index_find(sifter->conflicts, site) - 1; at >= 0; at--)
        sifter->barred[sifter->conflicts->found[at]] = true;
}

static void list_free_sites(Arena *arena, Sifter *sifter)
{
    Presolved *presolved = sifter->presolved;
    const Instance *instance = presolved->instance;

    presolved->free.count = 0;
    for (int zone = 0; zone < presolved->zones.count; zone++)
        sifter->free_value[zone] = 0;
    for (int site = 0; site < instance->n_sites; site++) {
        WholeValue value = instance_value(instance, site);
        int zone = zone_of(&presolved->zones, site);

        if (presolved->is_fixed[site] || sifter->barred[site] || value == 0 ||
            (zone != NO_ZONE &&
             sifter->fixed_value[zone] + value > presolved->zones.range[zone].maximum))
            continue;
        PUSH(arena, presolved->free, site);
        if (zone != NO_ZONE)
            sifter->free_value[zone] += value;
    }
    host_work(arena->host, instance->n_sites);
}

/* Returns whether it fixed any. A site that another of them blocks is left, and its zone falls
 * short. */
static bool fix_indispensable(Arena *arena, Sifter *sifter)
{
    const Presolved *presolved = sifter->presolved;
    const Instance *instance = presolved->instance;
    int before = presolved->fixed.count;

    for (int i = 0; i < presolved->free.count; i++) {
        int site = presolved->free.items[i];
        int zone = zone_of(&presolved->zones, site);
        WholeValue value = instance_value(instance, site);

        if (zone != NO_ZONE && !sifter->barred[site] &&
            sifter->fixed_value[zone] + sifter->free_value[zone] - value <
                presolved->zones.range[zone].minimum) {
            sifter->free_value[zone] -= value;
            fix_site(arena, sifter, site);
        }
    }
    return presolved->fixed.count > before;
}

/* Divides the values by their greatest common divisor, which keeps lists of sums short. */
static void reduce_values(Arena *arena, Presolved *presolved)
{
    const Instance *instance = presolved->instance;
    WholeValue unit = 0;
    WholeValue total = 0;

    for (int i = 0; i < presolved->free.count && instance->value; i++) {
        unit = common_divisor(instance->value[presolved->free.items[i]], unit);
        total += instance->value[presolved->free.items[i]];
    }
    presolved->value_unit = GREATER(unit, 1);
    presolved->valuation->usual = 1;
    if (unit == 0 || total / unit == presolved->free.count)
        return;

    WholeValue *value = NEW(arena, WholeValue, instance->n_sites);

    for (int site = 0; site < instance->n_sites; site++)
        value[site] = instance->value[site] / unit;
    presolved->valuation->value = value;
    presolved->valuation->usual = total / unit / presolved->free.count;
}

static WholeValue units_to_reach(WholeValue value, WholeValue unit)
{
    return value > 0 ? (value + unit - 1) / unit : 0;
}

/* Keeps the zones whose limits can bind, with what the free sites must add to each. */
static void reduce_zones(Arena *arena, const Sifter *sifter)
{
    Presolved *presolved = sifter->presolved;
    const Instance *instance = presolved->instance;
    int *number = NEW_ZEROED(arena, int, presolved->zones.count);
    Range *range = NEW(arena, Range, presolved->zones.count + 1);
    Zones *zones = &presolved->valuation->zones;
    WholeValue unit = presolved->value_unit;

    *zones = (Zones){.count = 1, .range = range};
    range[0] = (Range){0, INFINITE_VALUE};
    presolved->zone_origin = ints_filled(arena, NO_ZONE, presolved->zones.count + 1);
    for (int zone = 0; zone < presolved->zones.count; zone++) {
        WholeValue room = presolved->zones.range[zone].maximum - sifter->fixed_value[zone];
        Range left = {
            units_to_reach(presolved->zones.range[zone].minimum - sifter->fixed_value[zone], unit),
            room < sifter->free_value[zone] ? GREATER(room, 0) / unit : INFINITE_VALUE};

        if ((room < 0 || left.minimum > LESSER(left.maximum, sifter->free_value[zone] / unit)) &&
            presolved->broken_zone == NO_ZONE)
            presolved->broken_zone = zone;
        if (left.minimum == 0 && left.maximum == INFINITE_VALUE)
            continue;
        presolved->zone_origin[zones->count] = zone;
        range[zones->count] = left;
        number[zone] = zones->count++;
    }
    if (zones->count == 1)
        return;

    int *of_site = NEW(arena, int, instance->n_sites);

    for (int site = 0; site < instance->n_sites; site++)
        of_site[site] = zone_of(&presolved->zones, site) == NO_ZONE
                            ? 0
                            : number[zone_of(&presolved->zones, site)];
    zones->of_site = of_site;
}

static void reduce_caps(Arena *arena, Presolved *presolved, const Caps *caps)
{
    WholeValue *most = NEW(arena, WholeValue, caps->count);

    for (int cap = 0; cap < caps->count; cap++)
        most[cap] = caps->most[cap];
    for (int i = 0; i < presolved->fixed.count; i++)
        FOR_CAPS(cap, *caps, presolved->fixed.items[i])
    most[cap] -= instance_value(presolved->instance, presolved->fixed.items[i]);
    for (int cap = 0; cap < caps->count; cap++) {
        presolved->breaks_cap |= most[cap] < 0;
        most[cap] /= presolved->value_unit;
    }
    presolved->valuation->caps = (Caps){caps->count, caps->of_site, most};
}

static void require_site(Arena *arena, Sifter *sifter, int site)
{
    Presolved *presolved = sifter->presolved;

    if (presolved->is_fixed[site])
        return;
    fix_site(arena, sifter, site);
    for (int at = conflict_index_find(sifter->conflicts, site) - 1; at >= 0; at--) {
        if (presolved->is_fixed[sifter->conflicts->found[at]] && presolved->too_close[0] < 0) {
            presolved->too_close[0] = site;
            presolved->too_close[1] = sifter->conflicts->found[at];
        }
    }
}

static void sift_sites(Arena *arena, Presolved *presolved, const Question *question,
                       bool fix_for_minimums)
{
    const Instance *instance = presolved->instance;
    int n = instance->n_sites;
    Arena *scratch = arena_open(arena->host);
    Sifter sifter = {.presolved = presolved,
                     .barred = NEW_ZEROED(scratch, bool, n),
                     .fixed_value = presolved->fixed_value =
                         NEW_ZEROED(arena, WholeValue, presolved->zones.count),
                     .free_value = NEW(scratch, WholeValue, presolved->zones.count)};

    if (instance->spacing && (presolved->zones.count > 0 || question->required.count > 0 ||
                              memchr(instance->fixed, true, n)))
        sifter.conflicts =
            conflict_index_create(scratch, instance->spacing, ints_ascending(scratch, n), n);
    for (int site = 0; site < n; site++)
        if (instance->fixed[site])
            fix_site(arena, &sifter, site);
    for (int i = 0; i < question->required.count; i++)
        require_site(arena, &sifter, question->required.items[i]);
    for (int i = 0; i < question->refused.count; i++) {
        ASSERT(!presolved->is_fixed[question->refused.items[i]]);
        sifter.barred[question->refused.items[i]] = true;
    }
    list_free_sites(arena, &sifter);
    for (int pass = 0;
         pass < FIXING_PASSES && fix_for_minimums && fix_indispensable(arena, &sifter); pass++)
        list_free_sites(arena, &sifter);
    reduce_values(arena, presolved);
    reduce_zones(arena, &sifter);
    reduce_caps(arena, presolved, &question->caps);
    arena_close(scratch);
}

WholeValue presolve_target(const Presolved *presolved, WholeValue target)
{
    return units_to_reach(target - presolved->base_value, presolved->value_unit);
}

Presolved presolve(Arena *arena, const Question *question, bool fix_for_minimums)
{
    ASSERT(question->caps.count <= MAX_CAPS);
    ASSERT(question->has_target ? question->target >= 0 : question->max_weight >= 0);

    const Instance *instance = question->instance;
    const Atoms *atoms = &instance->atoms;
    Presolved presolved = {.instance = instance,
                           .is_fixed = NEW_ZEROED(arena, bool, instance->n_sites),
                           .valuation = NEW_ZEROED(arena, Valuation, 1),
                           .zones = question->zones,
                           .too_close = {-1, -1},
                           .broken_zone = NO_ZONE,
                           .weight = atoms->weight,
                           .own = NEW_ZEROED(arena, double, instance->n_sites)};
    Sum base = {0};

    sift_sites(arena, &presolved, question, fix_for_minimums);
    if (presolved.fixed.count > 0)
        presolved.weight = NEW(arena, double, atoms->sites.count);
    for (int atom = 0; atom < atoms->sites.count; atom++) {
        if (presolved.fixed.count > 0) {
            bool covered = false;

            FOR_EACH (site, atoms->sites, atom)
                covered |= presolved.is_fixed[site];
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

double presolve_scope(Host *host, const Presolved *presolved, WholeValue target)
{
    if (presolved->instance->spacing || presolved->valuation->value ||
        presolved->valuation->zones.count > 1 || presolved->valuation->caps.count > 0)
        return presolved->total;

    Arena *scratch = arena_open(host);
    Keyed *lightest = NEW(scratch, Keyed, presolved->free.count);
    double sum = 0;

    for (int i = 0; i < presolved->free.count; i++)
        lightest[i] = (Keyed){key_of_double(presolved->own[presolved->free.items[i]]) >> 40,
                              presolved->free.items[i]};
    sort_keyed(host, lightest, presolved->free.count);
    for (int i = 0; i < presolved->free.count && i < target; i++)
        sum += presolved->own[lightest[i].item];
    arena_close(scratch);
    return fmin(sum, presolved->total);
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

Scaled presolve_scale(Arena *arena, const Presolved *presolved, double scope)
{
    ASSERT(scope >= 0);

    const Instance *instance = presolved->instance;
    int exponent = 0;

    (void)frexp(scope, &exponent);

    Scaled scaled = {.scale = {.shift = WEIGHT_BITS - exponent,
                               .base = presolved->base,
                               .value_unit = presolved->value_unit,
                               .base_value = presolved->base_value}};
    Problem parts = {.instance = instance,
                     .valuation = presolved->valuation,
                     .spacing = instance->spacing,
                     .origin = NEW(arena, int, presolved->free.count)};
    int *number = ints_filled(arena, -1, instance->n_sites);

    for (int i = 0; i < presolved->free.count; i++) {
        int site = presolved->free.items[i];

        if (presolved->own[site] <= scope * SUM_MARGIN) {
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
