#include "bound/rounding.h"

#include "bound/rules.h"

enum {
    GRAIN = 24,       /* a factor's units in one divisor */
    MAX_DIVISORS = 6, /* that are tried for one limit */
    MAX_RATIO = 256,  /* of a value to the divisor */
};

static const double LEAST_DEPTH = 0.1; /* of a breach, as a distance */

/* The values of these sites, times the sign, sum to no more than the limit. */
typedef struct Limit {
    const Shares *shares;
    const int *sites;
    int count, sign;
    WholeValue limit;
} Limit;

static inline WholeValue floor_divided(WholeValue value, WholeValue divisor)
{
    return value / divisor - (value % divisor < 0);
}

static inline double fraction_of(const Limit *limit, int site)
{
    return held_fraction(limit->shares->vessels[site].pull);
}

/* Writes the rule for a divisor, and returns how deep the selection breaks it. Sites above `whole`
 * count by their absence. */
static double round_by(const Limit *limit, WholeValue divisor, double whole, Rule *rule,
                       Term *terms)
{
    ASSERT(divisor > 0);

    const Problem *problem = limit->shares->problem;
    WholeValue rest = limit->limit;

    for (int i = 0; i < limit->count; i++)
        rest -= fraction_of(limit, limit->sites[i]) > whole
                    ? limit->sign * problem_value(problem, limit->sites[i])
                    : 0;

    WholeValue quotient = floor_divided(rest, divisor);
    WholeValue remainder = rest - quotient * divisor;
    double load = 0;
    double norm = 0;

    *rule = (Rule){0};
    host_work(problem->host, 8 + 8 * (int64_t)limit->count);
    if (remainder == 0 || quotient > INT32_MAX || quotient < INT32_MIN)
        return 0;
    rule->limit = GRAIN * quotient;
    for (int i = 0; i < limit->count; i++) {
        int site = limit->sites[i];
        double fraction = fraction_of(limit, site);
        int side = fraction > whole ? -1 : 1;
        WholeValue value = (WholeValue)side * limit->sign * problem_value(problem, site);
        WholeValue times = floor_divided(value, divisor);

        if (times > MAX_RATIO || times < -MAX_RATIO)
            return 0;

        int factor = (int)(GRAIN * times + GRAIN * GREATER(value - times * divisor - remainder, 0) /
                                               (divisor - remainder));

        rule->limit -= side < 0 ? factor : 0;
        load += side * factor * fraction;
        norm += fraction > 0 && fraction < 1 ? (double)factor * factor : 0;
        if (factor != 0)
            terms[rule->size++] = (Term){site, side * factor};
    }
    return (load - (double)rule->limit) / sqrt(norm + GRAIN * GRAIN);
}

static void separate(Arena *arena, RuleTable *table, const Limit *limit, Term *terms)
{
    const Problem *problem = limit->shares->problem;
    WholeValue divisors[MAX_DIVISORS + 1] = {1};
    int count = 1;
    double deepest = LEAST_DEPTH;
    WholeValue best = 0;
    double best_whole = 0;
    Rule rule;

    for (int i = 0; i < limit->count; i++) {
        WholeValue value = problem_value(problem, limit->sites[i]);
        double fraction = fraction_of(limit, limit->sites[i]);
        int known = 1;

        divisors[0] = GREATER(divisors[0], value);
        while (known < count && divisors[known] != value)
            known++;
        if (known == count && count <= MAX_DIVISORS && fraction > 0.02 && fraction < 0.98)
            divisors[count++] = value;
    }
    for (int i = 0; i < 2 * count && count > 1; i++) {
        double whole = i % 2 ? 0.5 : 0.98;
        double depth = round_by(limit, divisors[i / 2], whole, &rule, terms);

        if (depth > deepest) {
            deepest = depth;
            best = divisors[i / 2];
            best_whole = whole;
        }
    }
    if (best > 0) {
        round_by(limit, best, best_whole, &rule, terms);
        rules_add(arena, table, rule, terms);
    }
}

void rounding_separate(Arena *arena, RuleTable *table, const Shares *shares,
                       const Lists *zone_sites, WholeValue demand)
{
    const Problem *problem = shares->problem;
    Term *terms = NEW(arena, Term, problem->n_sites);

    for (int zone = 1; zone < zone_sites->count && problem->valuation->value; zone++) {
        Range range = problem->valuation->zones.range[zone];
        const int *sites = list_items(zone_sites, zone);

        if (range.minimum > 0)
            separate(arena, table,
                     &(Limit){shares, sites, list_size(zone_sites, zone), -1, -range.minimum},
                     terms);
        if (range.maximum < INFINITE_VALUE)
            separate(arena, table,
                     &(Limit){shares, sites, list_size(zone_sites, zone), 1, range.maximum}, terms);
    }
    if (demand > 0 && problem->valuation->value)
        separate(arena, table, &(Limit){shares, zone_sites->items, problem->n_sites, -1, -demand},
                 terms);
    arena_free(arena, terms);
}
