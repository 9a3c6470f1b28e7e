#include "bound/narrowed.h"

#include "base/sort.h"

enum {
    LOOK_BACK = 32, /* pools of one atom, among which an equal one is sought */
};

/* False if two that are in conflict. */
static bool clear_around(Pouring *pouring, const IntVector *in, Fate *fate)
{
    if (!pouring->conflicts && in->count > 0)
        pouring->conflicts = conflict_index_of(pouring->arena, pouring->shares.problem);
    return fix_clear_around(pouring->conflicts, in, fate);
}

/* What the zones still need and allow. NULL if one cannot have that. */
static Valuation *shift_zones(Arena *arena, const Problem *problem, Fate *fate)
{
    const Zones *zones = &problem->valuation->zones;
    Valuation *valuation = NEW(arena, Valuation, 1);
    Range *range =
        memcpy(NEW(arena, Range, zones->count), zones->range, zones->count * sizeof(Range));
    WholeValue *open = NEW_ZEROED(arena, WholeValue, zones->count);

    *valuation = *problem->valuation;
    valuation->zones.range = range;
    for (int site = 0; site < problem->n_sites && zones->count > 1; site++) {
        Range *own = &range[problem_zone(problem, site)];
        WholeValue value = fate[site] == FATE_IN ? problem_value(problem, site) : 0;

        *own = (Range){GREATER(own->minimum - value, 0),
                       own->maximum < INFINITE_VALUE ? own->maximum - value : INFINITE_VALUE};
    }
    for (int site = 0; site < problem->n_sites && zones->count > 1; site++) {
        if (fate[site] == FATE_OPEN &&
            problem_value(problem, site) > range[problem_zone(problem, site)].maximum)
            fate[site] = FATE_OUT;
        open[problem_zone(problem, site)] +=
            fate[site] == FATE_OPEN ? problem_value(problem, site) : 0;
    }
    host_work(problem->host, 4 * (int64_t)problem->n_sites + zones->count);
    for (int zone = 1; zone < zones->count; zone++)
        if (range[zone].maximum < 0 || open[zone] < range[zone].minimum)
            return NULL;
    return valuation;
}

/* The same for the caps. False if one is broken. */
static bool shift_caps(Arena *arena, const Problem *problem, const IntVector *in, Caps *caps)
{
    WholeValue *most = NEW(arena, WholeValue, caps->count);
    bool holds = true;

    for (int cap = 0; cap < caps->count; cap++)
        most[cap] = caps->most[cap];
    for (int i = 0; i < in->count; i++) {
        FOR_CAPS(cap, *caps, problem->origin[in->items[i]])
        {
            most[cap] -= problem_value(problem, in->items[i]);
            holds &= most[cap] >= 0;
        }
    }
    caps->most = most;
    return holds;
}

/* Equal pools of atoms that have merged become one. A clash of hashes moves an amount to another
 * pool, which is as valid. */
static void carry_pools(Pouring *child, const Shares *old, const Lists *merged, const int *number,
                        Arena *scratch)
{
    PoolTable *table = &child->shares.pools;
    VECTOR(uint64_t) hashes = {0};

    for (int atom = 0; atom < merged->count; atom++) {
        hashes.count = 0;
        FOR_EACH (source, *merged, atom) {
            FOR_POOLS (pool, old->pools, source) {
                int *members = pool_table_add(child->arena, table, pool->amount, pool->size);
                Pool *added = &table->pools.items[table->pools.count - 1];
                uint64_t hash = 0;
                int size = 0;
                int twin = hashes.count - 1;

                for (int i = 0; i < pool->size; i++) {
                    members[size] = number[old->pools.members.items[pool->first + i]];
                    hash += members[size] >= 0 ? hash_step(hash_step(1, members[size]), 1) : 0;
                    size += members[size] >= 0;
                }
                while (twin >= 0 && twin >= hashes.count - LOOK_BACK && hashes.items[twin] != hash)
                    twin--;
                if (twin >= 0 && hashes.items[twin] == hash) {
                    table->pools.items[table->start[atom] + twin].amount += pool->amount;
                    size = 0;
                }
                table->members.count -= pool->size - size;
                table->pools.count -= size == 0;
                added->size = added->n_awake = (int16_t)size;
                if (size > 0)
                    PUSH(scratch, hashes, hash);
                host_work(scratch->host, 8 + 2 * (int64_t)pool->size + (hashes.count - twin) / 2);
            }
        }
        table->start[atom + 1] = table->pools.count;
    }
}

/* False if one can no longer be kept. */
static bool carry_rules(Pouring *child, const RuleTable *old, const Fate *fate, const int *number,
                        Arena *scratch)
{
    VECTOR(Term) terms = {0};

    for (int at = 0; at < old->rules.count; at++) {
        Rule rule = old->rules.items[at];
        int64_t least = 0;
        int64_t most = 0;

        terms.count = 0;
        for (int i = 0; i < rule.size; i++) {
            Term term = old->terms.items[rule.first + i];

            rule.limit -= fate[term.site] == FATE_IN ? term.factor : 0;
            if (fate[term.site] != FATE_OPEN)
                continue;
            PUSH(scratch, terms, (Term){number[term.site], term.factor});
            *(term.factor < 0 ? &least : &most) += term.factor;
        }
        host_work(scratch->host, 4 + 2 * (int64_t)rule.size);
        if (least > rule.limit)
            return false;
        rule.size = terms.count;
        if (most > rule.limit)
            rules_add(child->rules_arena, &child->shares.rules, rule, terms.items);
    }
    return true;
}

static Pouring *open_child(Arena *arena, const Pouring *parent, const Problem *problem,
                           const IntVector *open)
{
    Pouring *child = pouring_open(arena, problem, 1);

    for (int zone = 0; zone < parent->zone_sites.count; zone++) {
        child->shares.price[zone] = parent->shares.price[zone];
        child->balance.scale[zone] = parent->balance.scale[zone];
    }
    for (int i = 0; i < open->count; i++) {
        child->shares.fraction[i] = parent->shares.fraction[open->items[i]];
        child->shares.vessels[i] = parent->shares.vessels[open->items[i]];
    }
    /* The caps come with the other rules, and their multipliers. */
    child->shares.rules = (RuleTable){0};
    child->rounds_limits = parent->rounds_limits;
    child->n_passes = parent->n_passes;
    child->revision_work = (int64_t)((double)parent->revision_work * open->count /
                                     GREATER(parent->shares.problem->n_sites, 1));
    return child;
}

Narrowed pouring_narrow(Pouring *pouring, Fate *fate, Arena *taken_arena, IntVector *taken)
{
    const Problem *problem = pouring->shares.problem;
    Arena *scratch = arena_open(problem->host);
    Arena *arena = arena_open(problem->host);
    IntVector in = sites_fated(scratch, fate, problem->n_sites, FATE_IN);
    Valuation *valuation =
        clear_around(pouring, &in, fate) ? shift_zones(arena, problem, fate) : NULL;
    Narrowed narrowed = {0};

    if (!valuation || !shift_caps(arena, problem, &in, &valuation->caps)) {
        arena_close(arena);
        arena_close(scratch);
        return narrowed;
    }

    IntVector open = sites_fated(scratch, fate, problem->n_sites, FATE_OPEN);
    bool *covered = NEW_ZEROED(scratch, bool, problem->n_atoms);
    int *number = ints_filled(scratch, -1, problem->n_sites);
    Lists merged;

    narrowed.weight = problem_cover(problem, in.items, in.count, covered);
    narrowed.value = problem_sum(problem, in.items, in.count);
    for (int i = 0; i < open.count; i++)
        number[open.items[i]] = i;

    Problem *smaller =
        problem_restrict_mapping(arena, problem, open.items, open.count, covered, &merged);

    smaller->valuation = valuation;
    narrowed.pouring = open_child(arena, pouring, smaller, &open);
    carry_pools(narrowed.pouring, &pouring->shares, &merged, number, scratch);
    arena_free(arena, merged.items);
    arena_free(arena, merged.start);
    if (carry_rules(narrowed.pouring, &pouring->shares.rules, fate, number, scratch)) {
        pouring_prove(narrowed.pouring);
        for (int i = 0; i < in.count; i++)
            PUSH(taken_arena, *taken, problem->origin[in.items[i]]);
    } else {
        pouring_close(narrowed.pouring);
        narrowed.pouring = NULL;
    }
    arena_close(scratch);
    return narrowed;
}
