#include "search/pricing.h"

#include "base/attempt.h"
#include "improve/greedy.h"
#include "search/effort.h"
#include "bound/cuts.h"

enum {
    FLOW_PASSES = 4,
    LEAST_PASSES = 3, /* for prices that are of any use */
};

double pricing_guess(const Problem *problem, const Scoreboard *board, const Record *record)
{
    Threshold wanted = scoreboard_threshold(board, record);
    WholeValue value = GREATER(GREATER(wanted.least_value, record->value), 1);

    if (problem->n_atoms == 0)
        return nominal_price(problem);
    return 2 *
           (double)(LESSER(GREATER(wanted.most_weight, 0), problem_total(problem)) +
                    board->scale.unit) /
           (double)value;
}

Pricer pricer_open(const Problem *problem, Scoreboard *board, Record *record, Pouring *given)
{
    ASSERT(!given || given->shares.problem == problem);
    return (Pricer){.problem = problem,
                    .board = board,
                    .record = record,
                    .given = given,
                    .pouring = given ? given
                                     : pouring_open(arena_open(problem->host), problem,
                                                    pricing_guess(problem, board, record)),
                    .best_floor = -(Wide)INFINITE_WEIGHT};
}

void pricer_close(Pricer *pricer)
{
    if (pricer->pouring != pricer->given && pricer->pouring != pricer->pinned)
        pouring_close(pricer->pouring);
}

void pricer_pin(Pricer *pricer, Pouring *pouring)
{
    if (pricer->pinned && pricer->pinned != pricer->pouring && pricer->pinned != pricer->given)
        pouring_close(pricer->pinned);
    pricer->pinned = pouring;
}

Weight pricer_gap(const Pricer *pricer)
{
    return scoreboard_gap(pricer->board, pricer->record, pricer->best_floor, pricer->best_price);
}

bool pricer_is_ready(const Pricer *pricer)
{
    return pricer->n_idle >= IDLE_PASSES - 1 ||
           (pricer->is_slowing &&
            pricer->pouring->n_passes * pricer->pouring->revision_work > FIRST_TURN);
}

static void pour(const Pricer *pricer)
{
    const Record *record = pricer->record;
    WholeValue aim = scoreboard_threshold(pricer->board, record).least_value;
    double least_price = pricer->problem->n_atoms == 0 ? nominal_price(pricer->problem) : 0;

    /* The bound is approached with care from the best answer. At no price there would be none. */
    if (record->goal.objective == MOST_VALUE) {
        aim += LESSER((record->most - aim) / 4 * 3, aim / 4);
        least_price =
            GREATER(least_price, (double)(record->goal.max_weight + pricer->board->scale.unit) /
                                     (double)GREATER(record->most, 1) / 64);
    }
    pouring_pass(pricer->pouring, aim, least_price);
}

static void prove(Pricer *pricer, Wide floor, Price price)
{
    scoreboard_prove_line(pricer->board, pricer->record, pricer->least, floor, price);
    if (scoreboard_gap(pricer->board, pricer->record, floor, price) < pricer_gap(pricer)) {
        pricer->best_floor = floor;
        pricer->best_price = price;
    }
}

/* The best answer's own sites stay, for the windows around them. */
static void narrow(Pricer *pricer, Arena *scratch, Fate *fate)
{
    const Problem *problem = pricer->pouring->shares.problem;
    IntVector best =
        problem_sites_from(scratch, problem, pricer->record->sites, pricer->record->count);
    IntVector none = {0};

    for (int i = 0; i < best.count; i++)
        fate[best.items[i]] = FATE_OPEN;
    if (sites_fated(scratch, fate, problem->n_sites, FATE_OUT).count <= problem->n_sites / 8)
        return;

    Pouring *narrowed = pouring_narrow(pricer->pouring, fate, scratch, &none).pouring;

    if (!narrowed) {
        scoreboard_prove_settled(pricer->board, pricer->record);
        return;
    }
    pricer_close(pricer);
    pricer->pouring = narrowed;
    pricer->least = pricer->record->goal.target;
}

/* A flow shares out anew what single sites were given, which proves more than the pouring does. */
static void drop_hopeless(Pricer *pricer, Arena *scratch)
{
    Prices prices;
    const Problem *problem = pouring_export(scratch, pricer->pouring, &prices);
    Flow *flow = pouring_flow(scratch, pricer->pouring, problem, FLOW_PASSES);
    Wide floor = flow->floor + prices_premium(&prices, &problem->valuation->zones);

    prove(pricer, floor, prices.goal);

    Weight gap = scoreboard_gap(pricer->board, pricer->record, floor, prices.goal);

    flow->last_work =
        problem->host->work + (int64_t)lists_total(&problem->sites_of) * 4 * FLOW_PASSES;
    /* On a curve without spacing, the smaller targets gain more from sharing the rounds. */
    if (gap >= 0 && gap < MAX_PRICE &&
        (problem->spacing || pricer->board->first == pricer->board->last))
        narrow(pricer, scratch, fix_out(scratch, flow, gap));
}

static void harvest(Pricer *pricer)
{
    Host *host = pricer->board->host;
    Arena *scratch = arena_open(host);
    int64_t before = host->work;

    greedy_round(pricer->pouring->shares.problem, pricer->board, pricer->record,
                 pouring_order(scratch, pricer->pouring));
    if (!scoreboard_settled(pricer->board, pricer->record) && pricer->pouring->n_passes > 2 &&
        !pricer->keeps_all)
        drop_hopeless(pricer, scratch);
    pricer->harvest_debt = 2 * (host->work - before);
    arena_close(scratch);
}

void pricer_pass(Pricer *pricer)
{
    Host *host = pricer->board->host;
    int64_t before = host->work;
    Pricer earlier = *pricer;
    const Problem *problem = pricer->pouring->shares.problem;

    if (problem_sum(problem, NULL, problem->n_sites) <
        scoreboard_threshold(pricer->board, pricer->record).least_value) {
        scoreboard_prove_settled(pricer->board, pricer->record);
        return;
    }
    pour(pricer);
    prove(pricer, pricer->pouring->floor, pricer->pouring->prices.goal);
    pricer->harvest_debt -= host->work - before;

    bool is_last = attempt_work_left(host) < 2 * (host->work - before);

    if ((is_last || (pricer->harvest_debt <= 0 && pricer->pouring->n_passes > 1)) &&
        !scoreboard_settled(pricer->board, pricer->record))
        harvest(pricer);

    Wide rise = (Wide)pricer_gap(&earlier) - pricer_gap(pricer);
    /* Beside a poor answer, any rise is small. */
    Wide bound =
        scoreboard_threshold(pricer->board, pricer->record).most_weight - pricer_gap(pricer);

    pricer->is_slowing = pricer->pouring->n_passes > 2 &&
                         rise <= GREATER(pricer_gap(pricer), 0) / 8 &&
                         rise <= GREATER(bound, 0) / 32;
    pricer->n_idle =
        rise > LESSER(pricer_gap(pricer) / 50, GREATER(bound / 32, pricer_gap(pricer) / 200))
            ? 0
            : pricer->n_idle + 1;
}

const Problem *pricing_of_all(Arena *arena, const Problem *problem, Scoreboard *board, int64_t work,
                              Prices *prices)
{
    ASSERT(board->first == board->last);
    if (cuts_can_price(problem)) {
        *prices = (Prices){price_of(pricing_guess(problem, board, board->records) / 2), NULL};
        cuts_find_price(problem, board, board->records, &prices->goal);
        return problem;
    }

    Pricer pricer = pricer_open(problem, board, board->records, NULL);
    int64_t end = arena->host->work + work;

    pricer.keeps_all = true;
    while (!scoreboard_settled(board, board->records) && pricer.n_idle < IDLE_PASSES &&
           (pricer.pouring->n_passes < LEAST_PASSES || arena->host->work < end))
        pricer_pass(&pricer);
    problem = pouring_export(arena, pricer.pouring, prices);
    pricer_close(&pricer);
    return problem;
}
