#include "improve/anneal.h"

#include <math.h>

#include "base/sort.h"
#include "improve/selection.h"

/* Temperatures, as parts of the weight per site. */
static const double HOTTEST = 0.6;
static const double COLDEST = 0.02;

/* A site's cost, with the noise that makes the least of them a draw by Boltzmann's rule. */
static double noisy_cost(const Selection *selection, int site, double temperature, uint64_t *dice)
{
    *dice = hash_step(*dice, 1);

    double uniform = ((double)(*dice >> 32) + 0.5) * 0x1p-32;

    return (double)selection->marginal[site] + temperature * log(-log(uniform));
}

/* Puts a chosen site back, or one that it blocked, or the cheapest anywhere. */
static void move(Selection *selection, int site, double temperature, uint64_t *dice)
{
    selection_drop(selection, site);

    int best = selection_cheapest(selection);
    double least = noisy_cost(selection, best, temperature, dice);
    int count = conflict_index_find(selection->conflicts, site);

    for (int i = 0; i <= count; i++) {
        int other = i < count ? selection->conflicts->found[i] : site;

        if (!selection_allows(selection, other))
            continue;

        double cost = noisy_cost(selection, other, temperature, dice);

        if (cost < least) {
            least = cost;
            best = other;
        }
        host_work(selection->problem->host, 10);
    }
    selection_add(selection, best);
}

void anneal(const Problem *problem, Scoreboard *board, int p, int64_t work)
{
    const Record *record = scoreboard_record(board, p);
    Host *host = problem->host;

    if (record->upper == INFINITE_WEIGHT)
        return;

    Arena *arena = arena_open(host);
    Selection *selection = selection_create(arena, problem);
    IntVector start = problem_sites_from(arena, problem, record->sites, p);
    int64_t began = host->work;
    uint64_t dice = (uint64_t)work;

    selection_adopt(selection, start.items, start.count, p);
    for (bool full = selection_resize(selection, p);
         full && host->work - began < work && !scoreboard_settled(board, p);) {
        double progress = (double)(host->work - began) / (double)work;
        double heat = HOTTEST * pow(COLDEST / HOTTEST, progress);

        dice = hash_step(dice, 2);
        move(selection, selection->sites[(dice >> 32) % (uint64_t)p],
             heat * (double)record->upper / p, &dice);
        scoreboard_offer(board, problem, selection->sites, p, selection->weight);
        host_work(host, 40);
    }
    arena_close(arena);
}
