#include "blocks/knapsack.h"

#include <stdlib.h>

#include "base/sort.h"

/* Floating point only prunes, and errs towards keeping. */
static const double SAFE_SIDE = 1 - 0x1p-40;
/* An excess this small is the rounding of the price. */
static const Weight TIE = 1 << 10;

/* What a point changes against its part's usual one; or a sum of such changes. */
typedef struct Partial {
    WholeValue value;
    Wide weight;
    Weight excess;
    int trail;
    int point; /* of the present part, which the trail does not show yet; or NO_POINT */
} Partial;

/* What some parts can still do: how far they move the value, and the least excess for a unit of
 * that. */
typedef struct Leeway {
    WholeValue up, down;
    double up_slope, down_slope;
} Leeway;

typedef VECTOR(Partial) Partials;

typedef struct Joiner {
    Arena *arena, *scratch;
    Knapsack *knapsack;
    Curve *curve;
    Wide base; /* the sum over the parts of their least weight less credit */
    Weight budget;
    Wide *least; /* that, for each part */
    Partial usual;
    Partials sums, merged, spare;
    VECTOR(Change) changes;
    Partial best; /* where only one is wanted; of value -1 until there is one */
} Joiner;

static Wide reduced(const Knapsack *knapsack, const CurvePoint *point)
{
    return point->weight - credit(knapsack->price, point->value);
}

static Weight excess_of(const Joiner *joiner, int part, int point)
{
    Weight excess =
        saturated(reduced(joiner->knapsack, &joiner->curve->parts[part]->points[point]) -
                  joiner->least[part]);

    return excess > TIE ? excess : 0;
}

static void set_usual(Joiner *joiner, int part, int point)
{
    const CurvePoint *points = joiner->curve->parts[part]->points;
    int *usual = &joiner->curve->usual[part];

    joiner->usual.value += points[point].value - (*usual == NO_POINT ? 0 : points[*usual].value);
    joiner->usual.weight += points[point].weight - (*usual == NO_POINT ? 0 : points[*usual].weight);
    *usual = point;
}

/* Among the points that tie, takes those that bring the total up to the anchor. False if a part has
 * none. */
static bool choose_usual(Joiner *joiner)
{
    const Curve *curve = joiner->curve;
    bool complete = true;

    for (int part = 0; part < curve->n_parts; part++) {
        const Curve *own = curve->parts[part];

        complete &= own->count > 0;
        for (int point = 0; point < own->count; point++) {
            Wide gain = reduced(joiner->knapsack, &own->points[point]);

            if (point == 0 || gain < joiner->least[part]) {
                joiner->least[part] = gain;
                set_usual(joiner, part, point);
            }
        }
        for (int point = curve->usual[part] - 1; point >= 0; point--)
            if (excess_of(joiner, part, point) == 0)
                set_usual(joiner, part, point);
        joiner->base += joiner->least[part];
        host_work(joiner->arena->host, 4 + 4 * (int64_t)own->count);
    }
    for (int part = 0; part < curve->n_parts; part++) {
        const Curve *own = curve->parts[part];

        for (int point = curve->usual[part] + 1;
             point < own->count && joiner->usual.value + own->points[point].value -
                                           own->points[curve->usual[part]].value <=
                                       joiner->knapsack->anchor;
             point++)
            if (excess_of(joiner, part, point) == 0)
                set_usual(joiner, part, point);
    }
    return complete;
}

static Partial change_to(const Joiner *joiner, int part, int point)
{
    const CurvePoint *points = joiner->curve->parts[part]->points;
    int usual = joiner->curve->usual[part];

    return (Partial){points[point].value - points[usual].value,
                     points[point].weight - points[usual].weight, excess_of(joiner, part, point),
                     -1, point == usual ? NO_POINT : point};
}

static Leeway leeway_of(const Joiner *joiner, int part)
{
    Leeway leeway = {0, 0, INFINITY, INFINITY};

    for (int point = 0; point < joiner->curve->parts[part]->count; point++) {
        Partial change = change_to(joiner, part, point);

        if (change.excess > joiner->budget)
            continue;
        leeway.up = GREATER(leeway.up, change.value);
        leeway.down = GREATER(leeway.down, -change.value);
        if (change.value > 0)
            leeway.up_slope = fmin(leeway.up_slope, (double)change.excess / (double)change.value);
        if (change.value < 0)
            leeway.down_slope =
                fmin(leeway.down_slope, (double)change.excess / (double)-change.value);
    }
    return leeway;
}

static inline double cost_of_moving(const Knapsack *knapsack, const Leeway *rest, WholeValue from,
                                    WholeValue to)
{
    double penalty = to < knapsack->anchor ? knapsack->below * (double)(knapsack->anchor - to)
                                           : knapsack->above * (double)(to - knapsack->anchor);

    if (to == from)
        return penalty;
    return penalty + (to > from ? rest->up_slope * (double)(to - from)
                                : rest->down_slope * (double)(from - to));
}

/* The least excess and penalty with which the other parts can finish the sum. */
static inline Weight least_finished(const Knapsack *knapsack, const Leeway *rest,
                                    const Partial *sum)
{
    WholeValue low = GREATER(knapsack->range.minimum, sum->value - rest->down);
    WholeValue high = LESSER(knapsack->range.maximum, sum->value + rest->up);

    if (low > high)
        return INFINITE_WEIGHT;

    /* The cost is convex, and bends only where the sum is and at the anchor. */
    double nearest =
        cost_of_moving(knapsack, rest, sum->value, LESSER(GREATER(sum->value, low), high));
    double anchored =
        cost_of_moving(knapsack, rest, sum->value, LESSER(GREATER(knapsack->anchor, low), high));
    double cost = LESSER(nearest, anchored) * SAFE_SIDE;

    return sum->excess + (cost < (double)INFINITE_WEIGHT ? (Weight)cost : INFINITE_WEIGHT);
}

/* Appends to a list that ascends in value, unless the sum is beaten; and drops those that it beats.
 */
static inline void append(Partials *sums, const Partial *sum, bool every_value)
{
    if (sums->count > 0 && sums->items[sums->count - 1].value == sum->value) {
        if (sums->items[sums->count - 1].weight <= sum->weight)
            return;
        sums->count--;
    }
    while (!every_value && sums->count > 0 && sums->items[sums->count - 1].weight >= sum->weight)
        sums->count--;
    sums->items[sums->count++] = *sum;
}

/* Merges into `merged` each sum so far with this change. */
static void merge_change(Joiner *joiner, const Partial *change, const Leeway *rest)
{
    const Knapsack *knapsack = joiner->knapsack;
    Partials old = joiner->merged;
    Partials *next = &joiner->spare;
    int at = 0;

    RESERVE(joiner->scratch, *next, (int64_t)old.count + joiner->sums.count);
    next->count = 0;
    for (int i = 0; i < joiner->sums.count; i++) {
        const Partial *from = &joiner->sums.items[i];

        if (from->excess + change->excess > joiner->budget)
            continue;

        Partial sum = {from->value + change->value, from->weight + change->weight,
                       from->excess + change->excess, from->trail, change->point};

        if (least_finished(knapsack, rest, &sum) > joiner->budget)
            continue;
        while (at < old.count && old.items[at].value <= sum.value)
            append(next, &old.items[at++], knapsack->every_value);
        append(next, &sum, knapsack->every_value);
    }
    host_work(joiner->arena->host,
              4 + 3 * (int64_t)joiner->sums.count + (next->count > 0 ? 2 * old.count : 0));
    if (next->count == 0)
        return;
    while (at < old.count)
        append(next, &old.items[at++], knapsack->every_value);
    joiner->merged = *next;
    joiner->spare = old;
}

/* Keeps the most promising sums, and among equals those nearest to the anchor. */
static void fit_width(Joiner *joiner, const Leeway *rest)
{
    Knapsack *knapsack = joiner->knapsack;
    Partials *sums = &joiner->merged;
    Keyed *order = NEW(joiner->scratch, Keyed, sums->count);
    int kept = 0;

    for (int i = 0; i < sums->count; i++)
        order[i] = (Keyed){(uint64_t)llabs(sums->items[i].value - knapsack->anchor), i};
    sort_keyed(joiner->arena->host, order, sums->count);
    for (int i = 0; i < sums->count; i++)
        order[i].key = (uint64_t)least_finished(knapsack, rest, &sums->items[order[i].item]);
    sort_keyed(joiner->arena->host, order, sums->count);
    knapsack->ceiling =
        LESSER(knapsack->ceiling, joiner->base + (Weight)order[knapsack->width].key - 1);
    for (int i = knapsack->width; i < sums->count; i++)
        sums->items[order[i].item].excess = INFINITE_WEIGHT;
    for (int i = 0; i < sums->count; i++)
        if (sums->items[i].excess < INFINITE_WEIGHT)
            sums->items[kept++] = sums->items[i];
    sums->count = kept;
    arena_free(joiner->scratch, order);
}

/* Where only the lightest is wanted, a sum that already reaches the anchor lowers the budget. */
static void note_best(Joiner *joiner)
{
    const Knapsack *knapsack = joiner->knapsack;

    for (int i = 0; i < joiner->sums.count && knapsack->step > 0; i++) {
        const Partial *sum = &joiner->sums.items[i];

        if (sum->value < knapsack->anchor ||
            (joiner->best.value >= 0 && sum->weight >= joiner->best.weight))
            continue;
        joiner->best = *sum;

        Weight budget = saturated(sum->weight - knapsack->step -
                                  credit(knapsack->price, knapsack->anchor) + 1 - joiner->base);

        joiner->budget = LESSER(joiner->budget, budget);
    }
}

static void free_part(Joiner *joiner, int part, const Leeway *rest)
{
    Partials before = joiner->sums;

    joiner->merged.count = 0;
    for (int point = 0; point < joiner->curve->parts[part]->count; point++) {
        Partial change = change_to(joiner, part, point);

        if (change.excess <= joiner->budget)
            merge_change(joiner, &change, rest);
        if (joiner->merged.count / 2 > joiner->knapsack->width)
            fit_width(joiner, rest);
    }
    if (joiner->merged.count > joiner->knapsack->width)
        fit_width(joiner, rest);
    joiner->sums = joiner->merged;
    joiner->merged = before;
    for (int i = 0; i < joiner->sums.count; i++) {
        Partial *sum = &joiner->sums.items[i];

        if (sum->point == NO_POINT)
            continue;
        PUSH(joiner->scratch, joiner->changes, (Change){part, sum->point, sum->trail});
        sum->trail = joiner->changes.count - 1;
    }
    note_best(joiner);
}

static void free_parts(Joiner *joiner)
{
    int n_parts = joiner->curve->n_parts;
    Leeway *own = NEW(joiner->scratch, Leeway, n_parts);
    Leeway *rest = NEW(joiner->scratch, Leeway, n_parts + 1);
    Keyed *order = NEW(joiner->scratch, Keyed, n_parts);
    int count = 0;

    for (int part = 0; part < n_parts; part++) {
        own[part] = leeway_of(joiner, part);
        if (own[part].up + own[part].down > 0)
            order[count++] =
                (Keyed){key_of_double(fmin(own[part].up_slope, own[part].down_slope)) >> 32, part};
    }
    sort_keyed(joiner->arena->host, order, count);
    rest[count] = (Leeway){0, 0, INFINITY, INFINITY};
    for (int i = count - 1; i >= 0; i--) {
        const Leeway *one = &own[order[i].item];

        rest[i] = (Leeway){rest[i + 1].up + one->up, rest[i + 1].down + one->down,
                           fmin(rest[i + 1].up_slope, one->up_slope),
                           fmin(rest[i + 1].down_slope, one->down_slope)};
    }
    if (least_finished(joiner->knapsack, rest, &joiner->usual) <= joiner->budget)
        PUSH(joiner->scratch, joiner->sums, joiner->usual);
    note_best(joiner);
    for (int i = 0; i < count && joiner->sums.count > 0; i++)
        free_part(joiner, order[i].item, &rest[i + 1]);
}

/* Keeps the sums that no other beats, and only the changes that lead to them. */
static void write_points(Joiner *joiner)
{
    Curve *curve = joiner->curve;
    Partials *points = &joiner->merged;
    int *number = ints_filled(joiner->scratch, -1, joiner->changes.count);
    int n_used = 0;

    RESERVE(joiner->scratch, *points, joiner->sums.count + 1);
    points->count = 0;
    for (int i = 0; i < joiner->sums.count && joiner->best.value < 0; i++)
        append(points, &joiner->sums.items[i], false);
    if (joiner->best.value >= 0)
        append(points, &joiner->best, false);
    for (int i = 0; i < points->count; i++)
        for (int at = points->items[i].trail; at >= 0 && number[at] < 0;
             at = joiner->changes.items[at].previous)
            number[at] = n_used++;
    curve->changes = NEW(joiner->arena, Change, n_used);
    for (int at = 0; at < joiner->changes.count; at++) {
        Change change = joiner->changes.items[at];

        if (number[at] >= 0)
            curve->changes[number[at]] = (Change){
                change.part, change.point, change.previous < 0 ? -1 : number[change.previous]};
    }
    curve->count = points->count;
    curve->points = NEW(joiner->arena, CurvePoint, points->count);
    for (int i = 0; i < points->count; i++)
        curve->points[i] =
            (CurvePoint){points->items[i].value, points->items[i].weight,
                         points->items[i].trail < 0 ? -1 : number[points->items[i].trail]};
    host_work(joiner->arena->host, joiner->changes.count);
}

const Curve *knapsack_join(Arena *arena, const Curve *const *parts, int count, Knapsack *knapsack)
{
    Curve *curve = NEW(arena, Curve, 1);
    Joiner joiner = {.arena = arena,
                     .scratch = arena_open(arena->host),
                     .knapsack = knapsack,
                     .curve = curve,
                     .usual = {.trail = -1, .point = NO_POINT},
                     .best.value = -1};

    *curve = (Curve){.n_parts = count,
                     .parts = NEW(arena, const Curve *, count),
                     .usual = ints_filled(arena, NO_POINT, count)};
    for (int part = 0; part < count; part++)
        curve->parts[part] = parts[part];
    joiner.least = NEW_ZEROED(joiner.scratch, Wide, count);
    if (choose_usual(&joiner)) {
        knapsack->ceiling += knapsack->is_relative ? joiner.base : 0;
        knapsack->ceiling = LESSER(knapsack->ceiling, joiner.base + 2 * (Wide)MAX_PRICE);
        joiner.budget = saturated(knapsack->ceiling - joiner.base);
        free_parts(&joiner);
        write_points(&joiner);
    }
    arena_close(joiner.scratch);
    return curve;
}
