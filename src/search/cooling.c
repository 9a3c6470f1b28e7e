#include "search/cooling.h"

#include "base/attempt.h"
#include "base/sort.h"

#include "improve/anneal.h"
#include "improve/greedy.h"
#include "search/effort.h"
#include "search/pricing.h"

enum {
    SITES_PER_BARRED_PLACE = 32,
};

/* Temperatures, as parts of the price of a usual site. Packings set between the two. */
static const double HOTTEST = 0.18;
static const double COOLING = 1.28; /* the logarithm of that over the last */

typedef struct Cooling {
    Cooler *cooler;
    const Problem *problem;
    Scoreboard *board;
    const Record *record;
    Annealer *annealer;
    Problem *packed;
    Scoreboard *own; /* whose bounds hold for that packing alone */
} Cooling;

/* Near e^-x, by arithmetic that is the same everywhere. */
static double decay(double x)
{
    return 1 / (1 + x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4))));
}

/* The best answer's sites, and then all that annealing has chosen, the latest first. */
static IntVector list_shaped(Arena *arena, const Cooling *cooling)
{
    const Problem *problem = cooling->problem;
    Cooler *cooler = cooling->cooler;
    IntVector chosen = annealer_chosen(cooling->annealer);
    IntVector sites =
        problem_sites_from(arena, problem, cooling->record->sites, cooling->record->count);
    VECTOR(Keyed) shaped = {0};

    cooler->n_stages++;
    for (int i = 0; i < chosen.count; i++)
        cooler->last_stage[problem->origin[chosen.items[i]]] = cooler->n_stages;
    for (int site = 0; site < problem->n_sites; site++)
        if (cooler->last_stage[problem->origin[site]] > 0)
            PUSH(arena, shaped,
                 (Keyed){(uint64_t)(cooler->n_stages - cooler->last_stage[problem->origin[site]]),
                         site});
    sort_keyed(arena->host, shaped.items, shaped.count);
    for (int i = 0; i < shaped.count; i++)
        PUSH(arena, sites, shaped.items[i].item);
    return sites;
}

static void solve_packing(void *context)
{
    const Cooling *cooling = context;

    cooling->cooler->solve(cooling->cooler->context, cooling->packed, cooling->own);
}

static int64_t work_for_packing(const Problem *packed)
{
    int64_t n_arcs = lists_total(&packed->atoms_of);
    int64_t for_zones = LESSER((int64_t)PACKING_ZONE_WORK * packed->valuation->zones.count,
                               PACKING_ZONE_PASSES * n_arcs);

    return GREATER(GREATER(PACKING_WORK, PACKING_PASSES * n_arcs), for_zones);
}

static void cut_packing(Cooling *cooling)
{
    const Problem *problem = cooling->problem;
    const Goal *asked = &cooling->record->goal;
    Arena *arena = arena_open(problem->host);
    IntVector shaped = list_shaped(arena, cooling);

    annealer_pack(cooling->annealer, &shaped);

    IntVector packing = annealer_chosen(cooling->annealer);
    Goal goal = {asked->objective == LEAST_WEIGHT ? LEAST_WEIGHT : MOST_VALUE, asked->target,
                 asked->max_weight, 0};
    Problem *packed = cooling->packed =
        problem_restrict(arena, problem, packing.items, packing.count, NULL);
    Prices prices;

    packed->spacing = NULL;
    cooling->own = scoreboard_create(arena, packed, cooling->board->scale, goal, goal.target);
    if (problem_has_limits(packed))
        greedy_start(packed, cooling->own);
    pricing_of_all(arena, packed, cooling->own, 0, &prices);

    const Record *best = cooling->own->records;

    /* Prices alone meet a small minimum with a part of a large farm. */
    if (best->value >= 0 && problem_has_limits(packed))
        attempt_run(problem->host, work_for_packing(packed), solve_packing, cooling);
    if (best->value >= 0) {
        IntVector sites = problem_sites_from(arena, problem, best->sites, best->count);

        scoreboard_offer(cooling->board, problem, sites.items, sites.count, best->value,
                         best->upper);
        annealer_restart(cooling->annealer, &sites, &prices);
    }
    arena_close(arena);
}

/* All sites that share people with some of the best answer's. */
static IntVector draw_barred(Arena *arena, const Cooling *cooling)
{
    const Problem *problem = cooling->problem;
    IntVector best =
        problem_sites_from(arena, problem, cooling->record->sites, cooling->record->count);
    bool *is_barred = NEW_ZEROED(arena, bool, problem->n_sites);
    IntVector barred = {0};

    for (int left = best.count; left > 0; left -= SITES_PER_BARRED_PLACE) {
        int centre = best.items[dice_below(&cooling->cooler->dice, best.count)];

        FOR_EACH (atom, problem->atoms_of, centre) {
            FOR_EACH (site, problem->sites_of, atom)
                is_barred[site] = true;
            host_work(problem->host, list_size(&problem->sites_of, atom));
        }
    }
    for (int site = 0; site < problem->n_sites; site++)
        if (is_barred[site])
            PUSH(arena, barred, site);
    return barred;
}

/* A turn shapes some farms better and others worse, and seldom all better at once. */
static void keep_better_shapes(Arena *arena, Cooling *cooling, const IntVector *start)
{
    IntVector best =
        problem_sites_from(arena, cooling->problem, cooling->record->sites, cooling->record->count);

    annealer_cross(cooling->annealer, start);
    annealer_cross(cooling->annealer, &best);
    cut_packing(cooling);
}

void cool(Cooler *cooler, const Problem *problem, Scoreboard *board, const Record *record,
          int64_t work)
{
    Host *host = problem->host;
    Arena *arena = arena_open(host);
    Cooling cooling = {
        cooler, problem, board, record,
        .annealer = annealer_create(arena, problem, board, record, dice_roll(&cooler->dice))};
    /* Every other turn or so only polishes. */
    bool bars = cooler->n_stages > 0 && dice_below(&cooler->dice, 2);
    IntVector barred = bars ? draw_barred(arena, &cooling) : (IntVector){0};
    IntVector start = problem_sites_from(arena, problem, record->sites, record->count);
    int64_t end = host->work + work;
    int n_stages = problem_has_limits(problem) ? SEARCHED_STAGES : PRICED_STAGES;

    annealer_bar(cooling.annealer, &barred, 1);
    while (host->work < end && !scoreboard_settled(board, record)) {
        int64_t before = host->work;
        double progress = 1 - (double)(end - before) / (double)work;

        if (progress > 0.5) {
            annealer_bar(cooling.annealer, &barred, -1);
            barred.count = 0;
        }
        cut_packing(&cooling);
        annealer_run(cooling.annealer, HOTTEST * decay(COOLING * progress),
                     GREATER(work / n_stages - (host->work - before), (host->work - before) / 2));
    }
    annealer_bar(cooling.annealer, &barred, -1);
    cut_packing(&cooling);
    /* Without limits the turns are few and long, and another packing costs more than it gains. */
    if (problem_has_limits(problem))
        keep_better_shapes(arena, &cooling, &start);
    arena_close(arena);
}
