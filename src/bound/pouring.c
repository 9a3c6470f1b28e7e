#include "bound/pouring.h"

#include "base/sort.h"
#include "bound/rounding.h"

enum {
    MAX_SWEEPS = 12,       /* among the sites that are awake, in a pass */
    SWEEPS_PER_CENTRE = 4, /* before the fractions follow the pulls */
    FIRST_PASSES = 3,      /* in which a price may still be far off */
};

/* A site's fraction moves by this much when its charge moves by its credit. More is noisy, and less
 * is slow. */
static const double GIVE = 4;
static const double AWAKE = 0.2; /* how far below a fraction a pool's member still counts */

Pouring *pouring_open(Arena *arena, const Problem *problem, double price)
{
    Pouring *pouring = NEW(arena, Pouring, 1);
    int n = problem->n_sites;
    int n_zones = problem->valuation->zones.count;

    ASSERT(!problem->pools && price > 0);
    *pouring =
        (Pouring){.shares = {.problem = problem,
                             .vessels = NEW_ZEROED(arena, Vessel, n),
                             .fraction = NEW_ZEROED(arena, double, n),
                             .price = NEW(arena, double, n_zones),
                             .pools.start = NEW_ZEROED(arena, int, (int64_t)problem->n_atoms + 1)},
                  .balance = {.resting = NEW(arena, double, n_zones),
                              .scale = NEW(arena, double, n_zones),
                              .moved = NEW(arena, double, n_zones)},
                  .arena = arena,
                  .rules_arena = arena_open(problem->host),
                  .spare_arena = arena_open(problem->host),
                  .spare.start = NEW_ZEROED(arena, int, (int64_t)problem->n_atoms + 1),
                  .zone_sites = problem_zones(arena, problem),
                  .zone_prices = NEW(arena, Price, n_zones),
                  .margin = NEW(arena, Weight, n)};
    RESERVE(arena, pouring->shares.pools.pools, 1);
    pouring->shares.rules = rules_of_caps(pouring->rules_arena, problem);
    for (int zone = 0; zone < n_zones; zone++)
        pouring->shares.price[zone] = pouring->balance.scale[zone] =
            LESSER(price, (double)MAX_PRICE);
    for (int zone = 0; zone < n_zones; zone++)
        pouring->zone_prices[zone] = price_of(price / 2);
    pouring->prices = (Prices){pouring->zone_prices[0], pouring->zone_prices};
    return pouring;
}

void pouring_close(Pouring *pouring)
{
    arena_close(pouring->spare_arena);
    arena_close(pouring->rules_arena);
    arena_close(pouring->arena);
}

/* Scales the steps to the present prices, and wakes every site. */
static void set_pulls(Pouring *pouring)
{
    Shares *shares = &pouring->shares;
    const Problem *problem = shares->problem;
    double *scale = pouring->balance.scale;
    double highest = 0x1p-40;

    for (int zone = 0; zone < pouring->zone_sites.count; zone++)
        highest = GREATER(highest, shares->price[zone]);
    for (int zone = 0; zone < pouring->zone_sites.count; zone++) {
        scale[zone] = GREATER(GREATER(shares->price[zone], shares->price[0] / 4),
                              GREATER(scale[zone] * 0.75, highest / 64));
        pouring->balance.resting[zone] = 0;
    }
    for (int site = 0; site < problem->n_sites; site++) {
        double value =
            (double)GREATER(problem_value(problem, site), problem->valuation->usual / 16);
        double give = GIVE / (scale[problem_zone(problem, site)] * value);

        shares->vessels[site] =
            (Vessel){shares->fraction[site] - give * (double)pouring->margin[site], give, 0};
    }
    pouring->balance.awake = pouring->zone_sites;
    host_work(problem->host, 6 * (int64_t)problem->n_sites);
}

static void revise(Pouring *pouring, Arena *scratch)
{
    Shares *shares = &pouring->shares;
    Arena *rules_arena = pouring->spare_arena;
    Grower grower = {.arena = scratch, .shares = shares};
    PoolTable old = shares->pools;

    revise_pools(pouring->arena, shares, &grower, pouring->n_passes, &pouring->spare);
    shares->pools = pouring->spare;
    pouring->spare = old;
    pouring->balance.reach = pouring->n_passes < FIRST_PASSES ? 64 : 2;
    balance_prices(shares, &pouring->balance);
    if (!pouring->conflicts)
        pouring->conflicts = conflict_index_of(pouring->arena, shares->problem);
    shares->rules = rules_revise(rules_arena, shares, &grower, pouring->conflicts);
    if (pouring->rounds_limits)
        rounding_separate(rules_arena, &shares->rules, shares, &pouring->zone_sites,
                          pouring->balance.demand);
    arena_clear(pouring->rules_arena);
    pouring->spare_arena = pouring->rules_arena;
    pouring->rules_arena = rules_arena;
    rules_step(shares);
}

/* Puts each pool's members that are awake first. Returns whether the atom's amounts can matter. */
static bool wake_pools(const Shares *shares, int atom)
{
    const Vessel *vessels = shares->vessels;
    double emptiest = INFINITY;
    double fullest = -INFINITY;

    FOR_POOLS (pool, shares->pools, atom) {
        int *members = shares->pools.members.items + pool->first;
        double load = pool_fill(vessels, members, pool->size).load;
        int count = 0;

        for (int i = 0; i < pool->size && pool->size > 1; i++) {
            int site = members[i];

            if (vessels[site].pull >= LESSER(load, 0) - AWAKE) {
                members[i] = members[count];
                members[count++] = site;
            }
        }
        pool->n_awake = (int16_t)GREATER(count, 1);
        emptiest = pool->amount > 0 ? LESSER(emptiest, load) : emptiest;
        fullest = GREATER(fullest, load);
        host_work(shares->problem->host, 4 + 2 * (int64_t)pool->size);
    }
    return fullest > -NEAR_PULL && emptiest < 1 + NEAR_PULL;
}

static void wake_sites(Pouring *pouring, Arena *scratch)
{
    const Shares *shares = &pouring->shares;
    const Problem *problem = shares->problem;
    ListsBuilder awake = {0};

    for (int zone = 0; zone < pouring->zone_sites.count; zone++) {
        FOR_EACH (site, pouring->zone_sites, zone) {
            double pull = shares->vessels[site].pull;

            if (pull > 1 + 2 * NEAR_PULL && shares->fraction[site] == 1 &&
                shares->rules.rules.count == 0)
                pouring->balance.resting[zone] += (double)problem_value(problem, site);
            else if (pull > -2 * NEAR_PULL || shares->fraction[site] > 0)
                PUSH(scratch, awake.items, site);
        }
        lists_end(scratch, &awake);
        host_work(problem->host, 2 * (int64_t)list_size(&pouring->zone_sites, zone));
    }
    pouring->balance.awake = lists_built(scratch, &awake);
    pouring->balance.reach = 1.1;
}

static void recentre(Pouring *pouring)
{
    Shares *shares = &pouring->shares;
    const Lists *awake = &pouring->balance.awake;

    for (int at = 0; at < lists_total(awake); at++) {
        int site = awake->items[at];
        double fraction = held_fraction(shares->vessels[site].pull);

        shares->vessels[site].pull += fraction - shares->fraction[site];
        shares->fraction[site] = fraction;
    }
    host_work(shares->problem->host, 2 * (int64_t)lists_total(awake));
}

static void settle(Pouring *pouring, Arena *scratch)
{
    Shares *shares = &pouring->shares;
    const Problem *problem = shares->problem;
    const PoolTable *table = &shares->pools;
    int64_t end = problem->host->work + 2 * pouring->revision_work;
    Basin basin = {scratch, shares->vessels, .has_overlap = problem->spacing != NULL};
    IntVector atoms = {0};

    for (int atom = 0; atom < problem->n_atoms; atom++)
        if (table->start[atom + 1] - table->start[atom] > 1 && wake_pools(shares, atom))
            PUSH(scratch, atoms, atom);
    wake_sites(pouring, scratch);
    for (int sweep = 0; sweep < MAX_SWEEPS && (sweep < 2 || problem->host->work < end); sweep++) {
        for (int i = 0; i < atoms.count; i++) {
            int atom = atoms.items[sweep % 2 ? i : atoms.count - 1 - i];

            basin_pour(&basin, table->pools.items + table->start[atom],
                       table->start[atom + 1] - table->start[atom], table->members.items,
                       (double)problem->weight[atom]);
            host_work(problem->host, 1);
        }
        rules_step(shares);
        balance_prices(shares, &pouring->balance);
        if (sweep % SWEEPS_PER_CENTRE == 0)
            recentre(pouring);
    }
}

/* Rounded down, and no more than what is left. */
static inline Weight take_amount(double amount, Weight *left)
{
    ASSERT(!isnan(amount) && *left >= 0);

    Weight taken = amount < (double)*left ? LESSER((Weight)GREATER(amount, 0), *left) : *left;

    *left -= taken;
    return taken;
}

static Weight whole_multiplier(const Rule *rule)
{
    Weight most = MAX_PRICE;

    return take_amount(rule->multiplier, &most);
}

void pouring_prove(Pouring *pouring)
{
    const Shares *shares = &pouring->shares;
    const Problem *problem = shares->problem;
    const PoolTable *table = &shares->pools;
    Wide *ruled =
        shares->rules.rules.count > 0 ? NEW_ZEROED(pouring->arena, Wide, problem->n_sites) : NULL;
    Wide floor = 0;

    memset(pouring->margin, 0, (size_t)problem->n_sites * sizeof(Weight));
    for (int atom = 0; atom < problem->n_atoms; atom++) {
        Weight left = problem->weight[atom];
        int64_t work = 1;

        FOR_POOLS (pool, *table, atom) {
            Weight amount = take_amount(pool->amount, &left);

            for (int i = 0; i < pool->size && amount > 0; i++)
                pouring->margin[table->members.items[pool->first + i]] += amount;
            work += 2 + pool->size;
        }
        host_work(problem->host, work);
    }
    for (int number = 0; number < shares->rules.rules.count && ruled; number++) {
        const Rule *rule = &shares->rules.rules.items[number];
        const Term *terms = shares->rules.terms.items + rule->first;
        Wide multiplier = whole_multiplier(rule);

        floor -= multiplier * rule->limit;
        for (int i = 0; i < rule->size && multiplier > 0; i++)
            ruled[terms[i].site] += multiplier * terms[i].factor;
        host_work(problem->host, 3 + rule->size);
    }
    for (int zone = 0; zone < pouring->zone_sites.count; zone++)
        pouring->zone_prices[zone] = price_of(shares->price[zone]);
    pouring->prices = (Prices){pouring->zone_prices[0], pouring->zone_prices};
    for (int site = 0; site < problem->n_sites; site++) {
        ASSERT(pouring->margin[site] <= problem->own[site]);

        Wide margin =
            pouring->margin[site] + (ruled ? ruled[site] : 0) -
            credit(pouring->zone_prices[problem_zone(problem, site)], problem_value(problem, site));

        floor += LESSER(margin, 0);
        pouring->margin[site] = saturated(margin);
    }
    pouring->floor = floor + prices_premium(&pouring->prices, &problem->valuation->zones);
    arena_free(pouring->arena, ruled);
    host_work(problem->host, 4 * (int64_t)problem->n_sites);
}

void pouring_pass(Pouring *pouring, WholeValue demand, double least_price)
{
    Host *host = pouring->arena->host;
    Arena *scratch = arena_open(host);

    pouring->balance.demand = demand;
    pouring->balance.least_price = least_price;
    if (pouring->n_passes > 0) {
        set_pulls(pouring);
        settle(pouring, scratch);
    }

    int64_t before = host->work;

    pouring_prove(pouring);
    set_pulls(pouring);
    revise(pouring, scratch);
    pouring_prove(pouring);
    pouring->revision_work = host->work - before;
    pouring->n_passes++;
    arena_close(scratch);
}

int *pouring_order(Arena *arena, const Pouring *pouring)
{
    int n = pouring->shares.problem->n_sites;
    Keyed *entries = NEW(arena, Keyed, n);
    int *order = NEW(arena, int, n);

    for (int site = 0; site < n; site++)
        entries[site] = (Keyed){key_of_double(-pouring->shares.vessels[site].pull) >> 32, site};
    sort_into(arena->host, entries, n, order);
    arena_free(arena, entries);
    return order;
}

static void export_pool(Arena *arena, ListsBuilder *members, int first)
{
    sort_distinct(arena->host, members->items.items + first, members->items.count - first);
    lists_end(arena, members);
}

/* A pool of one site is left to the flow. */
static Pools *export_pools(Arena *arena, const Shares *shares)
{
    const Problem *problem = shares->problem;
    Pools *pools = NEW(arena, Pools, 1);
    ListsBuilder members = {0};
    IntVector atoms = {0};
    VECTOR(Weight) amounts = {0};

    for (int atom = 0; atom < problem->n_atoms; atom++) {
        Weight left = problem->weight[atom];

        FOR_POOLS (pool, shares->pools, atom) {
            Weight amount = take_amount(pool->amount, &left);

            if (amount == 0 || pool->size == 1)
                continue;
            for (int i = 0; i < pool->size; i++)
                PUSH(arena, members.items, shares->pools.members.items[pool->first + i]);
            export_pool(arena, &members, members.items.count - pool->size);
            PUSH(arena, atoms, atom);
            PUSH(arena, amounts, amount);
        }
    }
    for (const Rule *rule = shares->rules.rules.items;
         rule && rule < shares->rules.rules.items + shares->rules.rules.count; rule++) {
        if (!rule->is_clique || whole_multiplier(rule) == 0)
            continue;
        for (int i = 0; i < rule->size; i++)
            PUSH(arena, members.items, shares->rules.terms.items[rule->first + i].site);
        export_pool(arena, &members, members.items.count - rule->size);
        PUSH(arena, atoms, NO_ATOM);
        PUSH(arena, amounts, whole_multiplier(rule));
    }
    *pools = (Pools){
        .members = lists_built(arena, &members), .atom = atoms.items, .amount = amounts.items};
    pools->of_site = lists_transpose(arena, &pools->members, problem->n_sites, NULL);
    return pools;
}

Problem *pouring_export(Arena *arena, const Pouring *pouring, Prices *prices)
{
    Problem *problem = NEW(arena, Problem, 1);
    int n_zones = pouring->zone_sites.count;

    *problem = *pouring->shares.problem;
    problem->pools = problem->spacing ? export_pools(arena, &pouring->shares) : NULL;
    *prices = (Prices){pouring->prices.goal, memcpy(NEW(arena, Price, n_zones),
                                                    pouring->zone_prices, n_zones * sizeof(Price))};
    return problem;
}

Flow *pouring_flow(Arena *arena, const Pouring *pouring, const Problem *exported, int n_passes)
{
    ASSERT(exported->n_atoms == pouring->shares.problem->n_atoms);

    const PoolTable *table = &pouring->shares.pools;
    Flow *flow = flow_create(arena, exported, pouring->prices);

    for (int atom = 0; atom < exported->n_atoms; atom++)
        FOR_POOLS (pool, *table, atom)
            if (pool->size == 1 && pool->amount > 0)
                flow_seed(flow, atom, table->members.items[pool->first],
                          (Weight)LESSER(pool->amount, (double)MAX_PRICE));
    flow_finish(flow, n_passes);
    return flow;
}
