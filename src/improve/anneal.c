#include "improve/anneal.h"

#include "base/dice.h"
#include "base/sort.h"
#include "model/conflicts.h"

enum {
    MOVE_WORK = 6,
    BATCH = 64, /* moves between adjustments of the prices */
    N_THRESHOLDS = 4096,
};

static const double FIRST_PRICE = 4; /* over the first selection's weight per value */
static const double STIFFNESS =
    0.4; /* the pull on the price for each site lacking, times the root of their number */
static const double AGILITY = 10; /* how often in a stage the price takes up that pull */
static const double LEAST_PRICE = 1e-6;
static const double REACH =
    3; /* a site is active if it covers no more than its earnings times this */

/* A site, as the chosen ones see it. */
typedef struct Spot {
    int bars;     /* chosen sites that conflict with it */
    int blockers; /* their numbers XORed */
    int place;    /* among the movable, or -1 */
    bool is_chosen, is_active;
} Spot;

struct Annealer {
    const Problem *problem;
    const Lists *conflicts;
    Scoreboard *board;
    const Record *record;
    Dice dice;
    Spot *spots;
    int *depth, *owners;     /* chosen sites over each atom, and their numbers XORed */
    Weight *sole;            /* that each chosen site alone covers */
    int *movable, n_movable; /* the chosen sites, and the active ones that at most one blocks */
    int *listed;             /* scratch */
    Wide weight;
    WholeValue value, *zone_value, cap_value[MAX_CAPS];
    double price;   /* of a unit of value, without the pull towards the goal */
    double *factor; /* of each zone's price */
    double stiffness;
    float thresholds[N_THRESHOLDS]; /* draws of the exponential distribution */
    int64_t work;
    double least_price;
};

static inline void list(Annealer *annealer, int site)
{
    annealer->spots[site].place = annealer->n_movable;
    annealer->movable[annealer->n_movable++] = site;
}

static inline void unlist(Annealer *annealer, int site)
{
    int last = annealer->movable[--annealer->n_movable];

    annealer->movable[annealer->spots[site].place] = last;
    annealer->spots[last].place = annealer->spots[site].place;
    annealer->spots[site].place = -1;
}

static inline void count_value(Annealer *annealer, int site, int change)
{
    WholeValue value = change * problem_value(annealer->problem, site);

    annealer->value += value;
    annealer->zone_value[problem_zone(annealer->problem, site)] += value;
    FOR_CAPS(cap, annealer->problem->valuation->caps, annealer->problem->origin[site])
    annealer->cap_value[cap] += value;
    annealer->spots[site].is_chosen = change > 0;
    annealer->work +=
        list_size(&annealer->problem->atoms_of, site) + list_size(annealer->conflicts, site);
}

static void add(Annealer *annealer, int site)
{
    ASSERT(!annealer->spots[site].is_chosen);
    ASSERT(annealer->spots[site].bars == 0);

    const Problem *problem = annealer->problem;
    Weight sole = 0;

    FOR_EACH (atom, problem->atoms_of, site) {
        int others = annealer->depth[atom]++;

        sole += others == 0 ? problem->weight[atom] : 0;
        if (others == 1)
            annealer->sole[annealer->owners[atom]] -= problem->weight[atom];
        annealer->owners[atom] ^= site;
    }
    FOR_EACH (other, *annealer->conflicts, site) {
        annealer->spots[other].bars++;
        annealer->spots[other].blockers ^= site;
    }
    annealer->weight += annealer->sole[site] = sole;
    count_value(annealer, site, 1);
}

static void drop(Annealer *annealer, int site)
{
    ASSERT(annealer->spots[site].is_chosen);

    const Problem *problem = annealer->problem;

    FOR_EACH (atom, problem->atoms_of, site) {
        annealer->owners[atom] ^= site;
        if (--annealer->depth[atom] == 1)
            annealer->sole[annealer->owners[atom]] += problem->weight[atom];
    }
    FOR_EACH (other, *annealer->conflicts, site) {
        Spot *spot = &annealer->spots[other];

        spot->blockers ^= site;
        if (--spot->bars == 1 && spot->place < 0 && spot->is_active)
            list(annealer, other);
    }
    annealer->weight -= annealer->sole[site];
    count_value(annealer, site, -1);
}

/* Whether adding the site, once `leaving` is dropped, covers no more than this. */
static inline bool covers_at_most(Annealer *annealer, int site, int leaving, double most)
{
    const Problem *problem = annealer->problem;
    Weight left = most < (double)INFINITE_WEIGHT ? (Weight)fmax(most, 0) : INFINITE_WEIGHT;
    int at = problem->atoms_of.start[site];

    if (most < 0 || problem->own[site] <= left)
        return most >= 0;
    for (int end = problem->atoms_of.start[site + 1]; at < end && left >= 0; at++) {
        int atom = problem->atoms_of.items[at];
        int depth = annealer->depth[atom];

        left -= (depth == 0) | ((depth == 1) & (annealer->owners[atom] == leaving))
                    ? problem->weight[atom]
                    : 0;
    }
    annealer->work += at - problem->atoms_of.start[site];
    return left >= 0;
}

/* Whether the site may come, once `leaving` is dropped. */
static inline bool keeps_caps(const Annealer *annealer, int site, int leaving)
{
    const Problem *problem = annealer->problem;
    const Caps *caps = &problem->valuation->caps;

    FOR_CAPS(cap, *caps, problem->origin[site])
    {
        bool is_freed = leaving >= 0 && caps->of_site[problem->origin[leaving]] >> cap & 1;

        if (annealer->cap_value[cap] + problem_value(problem, site) -
                (is_freed ? problem_value(problem, leaving) : 0) >
            caps->most[cap])
            return false;
    }
    return true;
}

/* How many usual sites the selection lacks for its goal. */
static inline double lack(const Annealer *annealer)
{
    const Goal *goal = &annealer->record->goal;
    double usual = (double)annealer->problem->valuation->usual;

    if (goal->objective == MOST_VALUE)
        return (double)(Weight)(goal->max_weight - annealer->weight) / (annealer->price * usual);
    return (double)(goal->target - annealer->value) / usual;
}

static inline double earnings(const Annealer *annealer, int site, double price)
{
    return price * annealer->factor[problem_zone(annealer->problem, site)] *
           (double)problem_value(annealer->problem, site);
}

static int list_chosen(const Annealer *annealer)
{
    int count = 0;

    for (int i = 0; i < annealer->n_movable; i++)
        if (annealer->spots[annealer->movable[i]].is_chosen)
            annealer->listed[count++] = annealer->movable[i];
    return count;
}

static void offer(Annealer *annealer)
{
    const Zones *zones = &annealer->problem->valuation->zones;

    if (!scoreboard_improves(annealer->board, annealer->value, annealer->weight))
        return;
    for (int zone = 1; zone < zones->count; zone++)
        if (annealer->zone_value[zone] < zones->range[zone].minimum ||
            annealer->zone_value[zone] > zones->range[zone].maximum)
            return;
    scoreboard_offer(annealer->board, annealer->problem, annealer->listed, list_chosen(annealer),
                     annealer->value, annealer->weight);
    annealer->work += annealer->n_movable;
}

/* Returns whether it changed the selection. Sites are taken off the list only when they are met. */
static inline bool try_move(Annealer *annealer, double price, double temperature)
{
    int site = annealer->movable[dice_below(&annealer->dice, annealer->n_movable)];
    const Spot *spot = &annealer->spots[site];

    if (spot->bars > 1) {
        unlist(annealer, site);
        return false;
    }

    double allowed = temperature * annealer->thresholds[dice_below(&annealer->dice, N_THRESHOLDS)];
    int leaving = spot->is_chosen ? site : spot->bars == 1 ? spot->blockers : -1;

    if (leaving >= 0)
        allowed += (double)annealer->sole[leaving] - earnings(annealer, leaving, price);
    if (spot->is_chosen
            ? allowed < 0
            : !covers_at_most(annealer, site, leaving, allowed + earnings(annealer, site, price)) ||
                  !keeps_caps(annealer, site, leaving))
        return false;
    if (leaving >= 0)
        drop(annealer, leaving);
    if (leaving != site)
        add(annealer, site);
    return true;
}

/* Leaves out, for a stage, the sites that would cover far more than they earn. */
static void choose_active(Annealer *annealer)
{
    annealer->n_movable = 0;
    for (int site = 0; site < annealer->problem->n_sites; site++) {
        Spot *spot = &annealer->spots[site];

        spot->is_active =
            spot->is_chosen ||
            covers_at_most(annealer, site, -1, REACH * earnings(annealer, site, annealer->price));
        spot->place = -1;
        if (spot->is_active && spot->bars <= 1)
            list(annealer, site);
    }
    annealer->work += 2 * (int64_t)annealer->problem->n_sites;
}

static void adjust_zone_prices(Annealer *annealer, double rate)
{
    const Valuation *valuation = annealer->problem->valuation;

    for (int zone = 1; zone < valuation->zones.count; zone++) {
        Range range = valuation->zones.range[zone];
        double *factor = &annealer->factor[zone];
        WholeValue held = annealer->zone_value[zone];
        bool presses_minimum = *factor > 1 || (*factor == 1 && held < range.minimum);
        double off = (double)((presses_minimum ? range.minimum : range.maximum) - held) /
                     (double)valuation->usual;
        double next = *factor * (1 + rate * LESSER(GREATER(off, -4), 4));

        *factor = presses_minimum ? LESSER(GREATER(next, 1), 1e12) : GREATER(LESSER(next, 1), 1e-3);
    }
    annealer->work += 4 * (int64_t)valuation->zones.count;
}

void annealer_run(Annealer *annealer, double heat, int64_t work)
{
    ASSERT(heat > 0);

    Host *host = annealer->problem->host;
    double usual = (double)annealer->problem->valuation->usual;

    choose_active(annealer);
    for (int64_t end = host->work + work, n_batches = 0;
         host->work < end && annealer->n_movable > 0; n_batches++) {
        double pull = 0;

        for (int i = 0; i < BATCH && annealer->n_movable > 0; i++) {
            pull = annealer->stiffness * lack(annealer);
            pull = LESSER(GREATER(pull, -0.5), 1);
            if (try_move(annealer, annealer->price * (1 + pull), heat * annealer->price * usual))
                offer(annealer);
        }
        annealer->work += (int64_t)MOVE_WORK * BATCH;

        double rate = fmin(AGILITY * (double)annealer->work / (double)work, 0.05);

        annealer->price = fmin(fmax(annealer->price * (1 + rate * pull), annealer->least_price),
                               (double)MAX_PRICE);
        if (n_batches % annealer->problem->valuation->zones.count == 0)
            adjust_zone_prices(
                annealer,
                fmin(rate * annealer->stiffness * annealer->problem->valuation->zones.count, 0.05));
        host_work(host, annealer->work);
        annealer->work = 0;
    }
}

/* Adds sites wherever there is room: by what they would cover, or else in rows, which pack best. */
static void fill_room(Annealer *annealer)
{
    const Problem *problem = annealer->problem;
    Arena *scratch = arena_open(problem->host);
    VECTOR(Keyed) order = {0};
    /* A little off the eight directions, so that a row is taken from one end. */
    static const Position ACROSS[] = {{1, 1e-3, 0},   {1, 1.002, 0},  {-1e-3, 1, 0},
                                      {-1.002, 1, 0}, {-1, -1e-3, 0}, {-1, -1.002, 0},
                                      {1e-3, -1, 0},  {1.002, -1, 0}};
    Position along = ACROSS[dice_below(&annealer->dice, 8)];
    bool in_rows = dice_below(&annealer->dice, 2);

    for (int site = 0; site < problem->n_sites; site++) {
        if (annealer->spots[site].bars > 0 || annealer->spots[site].is_chosen)
            continue;

        Position at = problem_centre(problem, site);
        double key = in_rows ? at.x * along.x + at.y * along.y : 0;

        if (!in_rows)
            FOR_EACH (atom, problem->atoms_of, site)
                key += annealer->depth[atom] == 0 ? (double)problem->weight[atom] : 0;
        PUSH(scratch, order,
             (Keyed){key_of_double(key / (in_rows ? 1 : (double)problem_value(problem, site))),
                     site});
        host_work(problem->host, 4 + (in_rows ? 0 : list_size(&problem->atoms_of, site)));
    }
    sort_keyed(problem->host, order.items, order.count);
    for (int i = 0; i < order.count; i++)
        if (annealer->spots[order.items[i].item].bars == 0)
            add(annealer, order.items[i].item);
    arena_close(scratch);
}

void annealer_bar(Annealer *annealer, const IntVector *sites, int change)
{
    for (int i = 0; i < sites->count; i++) {
        if (annealer->spots[sites->items[i]].is_chosen)
            drop(annealer, sites->items[i]);
        /* With one bar, it could still take its blocker's place. */
        annealer->spots[sites->items[i]].bars += 2 * change;
    }
}

IntVector annealer_chosen(Annealer *annealer)
{
    IntVector sites = {annealer->listed, 0, annealer->problem->n_sites};

    for (int site = 0; site < annealer->problem->n_sites; site++)
        if (annealer->spots[site].is_chosen)
            sites.items[sites.count++] = site;
    host_work(annealer->problem->host, annealer->problem->n_sites + annealer->work);
    annealer->work = 0;
    return sites;
}

void annealer_pack(Annealer *annealer, const IntVector *first)
{
    for (const int *site = first->items; site < first->items + first->count; site++)
        if (!annealer->spots[*site].is_chosen && annealer->spots[*site].bars == 0)
            add(annealer, *site);
    fill_room(annealer);
}

static void take_into_group(Arena *arena, IntVector *group, bool *differs, int site)
{
    if (differs[site])
        PUSH(arena, *group, site);
    differs[site] = false;
}

/* The differing sites that conflicts and atoms join to this one. */
static void gather_group(Arena *arena, Annealer *annealer, int first, bool *differs, bool *is_seen,
                         IntVector *group)
{
    const Problem *problem = annealer->problem;

    group->count = 0;
    take_into_group(arena, group, differs, first);
    for (int i = 0; i < group->count; i++) {
        int site = group->items[i];

        FOR_EACH (other, *annealer->conflicts, site)
            take_into_group(arena, group, differs, other);
        FOR_EACH (atom, problem->atoms_of, site) {
            if (is_seen[atom])
                continue;
            is_seen[atom] = true;
            FOR_EACH (other, problem->sites_of, atom)
                take_into_group(arena, group, differs, other);
            host_work(problem->host, list_size(&problem->sites_of, atom));
        }
    }
}

/* Exchanges the group's chosen sites for its others, and returns what that gains at the prices. */
static double exchange(Annealer *annealer, const IntVector *group)
{
    Wide before = annealer->weight;
    double earned = 0;
    int n_coming = 0;

    for (int i = 0; i < group->count; i++) {
        int site = group->items[i];

        if (annealer->spots[site].is_chosen) {
            earned -= earnings(annealer, site, annealer->price);
            drop(annealer, site);
        } else {
            earned += earnings(annealer, site, annealer->price);
            annealer->listed[n_coming++] = site;
        }
    }
    for (int i = 0; i < n_coming; i++)
        add(annealer, annealer->listed[i]);
    host_work(annealer->problem->host, annealer->work);
    annealer->work = 0;
    return earned - (double)(annealer->weight - before);
}

void annealer_cross(Annealer *annealer, const IntVector *other)
{
    const Problem *problem = annealer->problem;
    Arena *scratch = arena_open(problem->host);
    bool *differs = NEW(scratch, bool, problem->n_sites);
    bool *is_seen = NEW_ZEROED(scratch, bool, problem->n_atoms);
    IntVector group = {0};

    for (int site = 0; site < problem->n_sites; site++)
        differs[site] = annealer->spots[site].is_chosen;
    for (const int *site = other->items; site < other->items + other->count; site++) {
        /* Both sides pay for these atoms, so they join nothing. */
        if (differs[*site])
            FOR_EACH (atom, problem->atoms_of, *site)
                is_seen[atom] = true;
        differs[*site] = !differs[*site];
        host_work(problem->host, 1 + list_size(&problem->atoms_of, *site));
    }
    for (int site = 0; site < problem->n_sites; site++) {
        if (!differs[site])
            continue;
        gather_group(scratch, annealer, site, differs, is_seen, &group);
        if (exchange(annealer, &group) < 0)
            exchange(annealer, &group);
    }
    arena_close(scratch);
}

void annealer_restart(Annealer *annealer, const IntVector *sites, const Prices *prices)
{
    const Problem *problem = annealer->problem;
    Arena *scratch = arena_open(problem->host);
    bool *stays = NEW_ZEROED(scratch, bool, problem->n_sites);

    for (int i = 0; i < sites->count; i++)
        stays[sites->items[i]] = true;
    /* The next stage lists the movable sites anew. */
    for (int site = 0; site < problem->n_sites; site++)
        annealer->spots[site].is_active = false;
    for (int site = 0; site < problem->n_sites; site++)
        if (annealer->spots[site].is_chosen && !stays[site])
            drop(annealer, site);
    annealer->least_price = fmax(prices->goal.real, LEAST_PRICE);
    annealer->price = fmax(annealer->price, annealer->least_price);
    for (int zone = 1; zone < problem->valuation->zones.count; zone++)
        if (zone_price(prices, zone).real > prices->goal.real)
            annealer->factor[zone] =
                fmax(annealer->factor[zone], zone_price(prices, zone).real / annealer->price);
    arena_close(scratch);
}

Annealer *annealer_create(Arena *arena, const Problem *problem, Scoreboard *board,
                          const Record *record, uint64_t seed)
{
    ASSERT(problem->spacing && record->value >= 0);

    Lists *conflicts = NEW(arena, Lists, 1);
    Annealer *annealer = NEW(arena, Annealer, 1);
    int n = problem->n_sites;
    int n_zones = problem->valuation->zones.count;
    IntVector start = problem_sites_from(arena, problem, record->sites, record->count);

    *conflicts = conflicts_list(arena, problem, false);
    *annealer = (Annealer){.least_price = LEAST_PRICE,
                           .problem = problem,
                           .conflicts = conflicts,
                           .board = board,
                           .record = record,
                           .dice = {seed},
                           .spots = NEW_ZEROED(arena, Spot, n),
                           .depth = NEW_ZEROED(arena, int, problem->n_atoms),
                           .owners = NEW_ZEROED(arena, int, problem->n_atoms),
                           .sole = NEW(arena, Weight, n),
                           .movable = NEW(arena, int, n),
                           .listed = NEW(arena, int, n),
                           .zone_value = NEW_ZEROED(arena, WholeValue, n_zones),
                           .factor = NEW(arena, double, n_zones),
                           .price = FIRST_PRICE * (double)(record->upper + board->scale.unit) /
                                    (double)GREATER(record->value, problem->valuation->usual),
                           .stiffness = STIFFNESS / sqrt(record->count + 16)};
    double harmonic = 0;

    /* The expected order statistics, which need no logarithm from the C library. */
    for (int i = N_THRESHOLDS; i > 0; i--) {
        harmonic += 1.0 / i;
        annealer->thresholds[i - 1] = (float)harmonic;
    }
    for (int zone = 0; zone < n_zones; zone++)
        annealer->factor[zone] = 1;
    for (int i = 0; i < start.count; i++)
        add(annealer, start.items[i]);

    return annealer;
}
