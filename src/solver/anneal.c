#include "solver/anneal.h"

#include <math.h>

#include "base/sort.h"
#include "solver/selection.h"

/* Temperatures, as parts of the weight per square. */
static const double HOTTEST = 0.6;
static const double COLDEST = 0.02;

/* A square's cost, with the noise that makes the least of them a draw by Boltzmann's rule. */
static double noisy_cost(const Selection *selection, int square, double temperature, uint64_t *dice)
{
    *dice = hash_step(*dice, 1);

    double uniform = ((double)(*dice >> 32) + 0.5) * 0x1p-32;

    return (double)selection->marginal[square] + temperature * log(-log(uniform));
}

/* Puts a chosen square back, or one that it blocked, or the cheapest anywhere. */
static void move(Selection *selection, int square, double temperature, uint64_t *dice)
{
    selection_drop(selection, square);

    int best = selection_cheapest(selection);
    double least = noisy_cost(selection, best, temperature, dice);
    int count = clash_index_find(selection->clashes, square);

    for (int i = 0; i <= count; i++) {
        int other = i < count ? selection->clashes->found[i] : square;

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

void anneal(const Problem *problem, Ledger *ledger, int p, int64_t work)
{
    const Record *record = ledger_record(ledger, p);
    Host *host = problem->host;

    if (record->upper == INFINITE_WEIGHT)
        return;

    Arena *arena = arena_open(host);
    Selection *selection = selection_create(arena, problem);
    IntVector start = problem_squares_from(arena, problem, record->squares, p);
    int64_t began = host->work;
    uint64_t dice = (uint64_t)work;

    selection_adopt(selection, start.items, start.count, p);
    for (bool full = selection_resize(selection, p);
         full && host->work - began < work && !ledger_settled(ledger, p);) {
        double progress = (double)(host->work - began) / (double)work;
        double heat = HOTTEST * pow(COLDEST / HOTTEST, progress);

        dice = hash_step(dice, 2);
        move(selection, selection->squares[(dice >> 32) % (uint64_t)p],
             heat * (double)record->upper / p, &dice);
        ledger_offer(ledger, problem, selection->squares, p, selection->weight);
        host_work(host, 40);
    }
    arena_close(arena);
}
