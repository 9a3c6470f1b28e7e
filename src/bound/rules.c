#include "bound/rules.h"

enum {
    PATIENCE = 2, /* revisions that a rule may be idle */
    N_SEEDS = 3,
    MAX_FACTOR = 1 << 14,
};

static const double BREACH = 0.01;

void rules_add(Arena *arena, RuleTable *table, Rule rule, const Term *terms)
{
    ASSERT(rule.multiplier >= 0);
    ASSERT(!rule.is_clique || rule.limit <= 1);
    RESERVE(arena, table->terms, (int64_t)table->terms.count + rule.size);
    rule.first = table->terms.count;
    for (int i = 0; i < rule.size; i++)
        table->terms.items[table->terms.count++] = terms[i];
    PUSH(arena, table->rules, rule);
    host_work(arena->host, 4 + rule.size);
}

RuleTable rules_of_caps(Arena *arena, const Problem *problem)
{
    const Caps *caps = &problem->valuation->caps;
    RuleTable table = {0};
    WholeValue divisor = 1;

    for (int site = 0; site < problem->n_sites && caps->count > 0; site++)
        divisor = GREATER(divisor, problem_value(problem, site) / MAX_FACTOR + 1);
    for (int cap = 0; cap < caps->count; cap++) {
        Rule rule = {.limit =
                         LESSER(caps->most[cap] / divisor, (int64_t)MAX_FACTOR * problem->n_sites),
                     .first = table.terms.count,
                     .is_lasting = true};

        for (int site = 0; site < problem->n_sites; site++)
            if (caps->of_site[problem->origin[site]] >> cap & 1)
                PUSH(arena, table.terms,
                     (Term){site, (int)(problem_value(problem, site) / divisor)});
        rule.size = table.terms.count - rule.first;
        PUSH(arena, table.rules, rule);
        host_work(arena->host, 4 * (int64_t)problem->n_sites);
    }
    return table;
}

/* How far the rule is broken once its multiplier has changed by this much. */
static inline double breach_at(const Shares *shares, const Rule *rule, double change, double *slope)
{
    const Term *terms = shares->rules.terms.items + rule->first;
    double breach = -(double)rule->limit;
    double widest = 0;

    *slope = 0;
    for (int i = 0; i < rule->size; i++) {
        const Vessel *vessel = &shares->vessels[terms[i].site];
        double give = vessel->give * terms[i].factor;
        double pull = vessel->pull - change * give;

        /* A clique also holds each of its sites to 1. */
        pull = rule->is_clique ? GREATER(pull, 0) : held_fraction(pull);
        breach += pull * terms[i].factor;
        *slope += pull > 0 && (pull != 1 || rule->is_clique) ? give * terms[i].factor : 0;
        widest = GREATER(widest, give * terms[i].factor);
    }
    *slope = GREATER(*slope, widest);
    return breach;
}

void rules_step(Shares *shares)
{
    for (int number = 0; number < shares->rules.rules.count; number++) {
        Rule *rule = &shares->rules.rules.items[number];
        const Term *terms = shares->rules.terms.items + rule->first;
        double slope = 0;
        double breach = breach_at(shares, rule, 0, &slope);

        host_work(shares->problem->host, 4 + 2 * (int64_t)rule->size);
        if (slope == 0 || breach == 0 || (breach < 0 && rule->multiplier == 0))
            continue;

        double change = LESSER(GREATER(breach / slope, -rule->multiplier),
                               (double)MAX_PRICE - rule->multiplier);
        double after = breach_at(shares, rule, change, &slope);

        if (after * breach < 0)
            change *= breach / (breach - after);
        rule->multiplier += change;
        for (int i = 0; i < rule->size; i++)
            shares->vessels[terms[i].site].pull -=
                change * terms[i].factor * shares->vessels[terms[i].site].give;
        shares->problem->host->work += 3 * (int64_t)rule->size;
    }
}

/* Adds a clique around the site whose load is above 1 and above that of all its cliques so far. */
static void separate(Arena *arena, RuleTable *table, Grower *grower, ConflictIndex *conflicts,
                     int site, double *fullest)
{
    const Vessel *vessels = grower->shares->vessels;
    int count = conflict_index_find(conflicts, site);
    double around = vessels[site].pull;
    double enough = GREATER(fullest[site], 1) + BREACH;
    Term terms[MAX_CLIQUE];
    int seed = 0;

    for (int i = 0; i < count; i++)
        around += GREATER(vessels[conflicts->found[i]].pull, 0);
    if (around <= enough || around == vessels[site].pull)
        return;
    conflicts->found[count++] = site;
    grower_begin(grower, conflicts->found, count);
    while (grower->candidates.items[seed].site != site)
        seed++;
    for (int second = 0;
         second <= N_SEEDS && second < grower->n_leaders && seed < grower->n_leaders; second++) {
        double load = second == seed ? 0 : grower_lead(grower, seed, second);

        if (load <= enough)
            continue;
        grower_widen(grower);
        for (int i = 0; i < grower->size; i++) {
            terms[i] = (Term){grower->candidates.items[grower->places[i]].site, 1};
            fullest[terms[i].site] = GREATER(fullest[terms[i].site], load);
        }
        rules_add(arena, table, (Rule){.limit = 1, .size = grower->size, .is_clique = true}, terms);
        return;
    }
}

RuleTable rules_revise(Arena *arena, const Shares *shares, Grower *grower, ConflictIndex *conflicts)
{
    const Problem *problem = shares->problem;
    RuleTable table = {0};
    double *fullest = conflicts ? NEW_ZEROED(arena, double, problem->n_sites) : NULL;

    for (int number = 0; number < shares->rules.rules.count; number++) {
        Rule rule = shares->rules.rules.items[number];
        const Term *terms = shares->rules.terms.items + rule.first;
        double slope = 0;
        double breach = breach_at(shares, &rule, 0, &slope);

        rule.n_idle = rule.multiplier > 0 || breach > -BREACH ? 0 : rule.n_idle + 1;
        if (rule.n_idle > PATIENCE && !rule.is_lasting)
            continue;
        rules_add(arena, &table, rule, terms);
        for (int i = 0; i < rule.size && rule.is_clique && fullest; i++)
            fullest[terms[i].site] = GREATER(fullest[terms[i].site], 1 + breach);
    }
    for (int site = 0; site < problem->n_sites && fullest; site++)
        if (shares->vessels[site].pull > BREACH)
            separate(arena, &table, grower, conflicts, site, fullest);
    arena_free(arena, fullest);
    return table;
}
