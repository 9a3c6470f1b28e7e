#include "search/cooling.h"

#include "bound/cuts.h"
#include "improve/anneal.h"
#include "improve/greedy.h"
#include "search/pricing.h"

enum {
    STAGES = 40,
};

/* Temperatures, as parts of the price of a usual site. Packings set between the two. */
static const double HOTTEST = 0.18;
static const double COOLING = 1.28; /* the logarithm of that over the last */

/* Near e^-x, by arithmetic that is the same everywhere. */
static double decay(double x)
{
    return 1 / (1 + x * (1 + x / 2 * (1 + x / 3 * (1 + x / 4))));
}

static void cut_packing(Annealer *annealer, const Problem *problem, Scoreboard *board,
                        const Record *record)
{
    Arena *arena = arena_open(problem->host);
    IntVector packing = annealer_pack(annealer);
    Problem *packed = problem_restrict(arena, problem, packing.items, packing.count, NULL);
    Goal goal = {record->goal.objective == LEAST_WEIGHT ? LEAST_WEIGHT : MOST_VALUE,
                 record->goal.target, record->goal.max_weight, 0};

    packed->spacing = NULL;

    /* Its bounds hold for this packing alone. */
    Scoreboard *own = scoreboard_create(arena, packed, board->scale, goal, goal.target);
    const Record *best = own->records;
    Prices prices;

    if (!cuts_can_price(packed))
        greedy_start(packed, own);

    pricing_of_all(arena, packed, own, 0, &prices);
    if (best->value >= 0) {
        IntVector sites = problem_sites_from(arena, problem, best->sites, best->count);

        scoreboard_offer(board, problem, sites.items, sites.count, best->value, best->upper);
        annealer_restart(annealer, &sites, &prices);
    }
    arena_close(arena);
}

void cool(const Problem *problem, Scoreboard *board, const Record *record, int64_t work)
{
    ASSERT(problem->valuation->caps.count == 0);

    Host *host = problem->host;
    Arena *arena = arena_open(host);
    Annealer *annealer = annealer_create(arena, problem, board, record, (uint64_t)work);
    int64_t end = host->work + work;

    while (host->work < end && !scoreboard_settled(board, record)) {
        int64_t before = host->work;
        double progress = 1 - (double)(end - before) / (double)work;

        cut_packing(annealer, problem, board, record);
        annealer_run(annealer, HOTTEST * decay(COOLING * progress),
                     GREATER(work / STAGES - (host->work - before), (host->work - before) / 2));
    }
    cut_packing(annealer, problem, board, record);
    arena_close(arena);
}
