#include "rounds/absences.h"

#include "blocks/sweep.h"
#include "rounds/round.h"

enum {
    FIRST_WIDTH = 1 << 13,
    MAX_WIDTH = 1 << 17,
    WIDENING = 4,
};

typedef struct SharedRound {
    const Absences *absences;
    Cutoffs cutoffs;
    Wide floor; /* of the taken sites and all blocks */
    Curves curves;
    int block;
    bool is_too_wide;
} SharedRound;

static Scoreboard board_without(const Absences *absences, int site)
{
    Scoreboard board = *absences->board;

    board.records = absences->records[site];
    return board;
}

static void report(const Absences *absences, const Scoreboard *board, int site, bool is_new)
{
    bool is_settled = scoreboard_settled(board, board->records);

    absences->is_open[site] = absences->learn(absences->context, site, is_new) && !is_settled;
}

static void join_without(void *context, int site, const Curve *curve, Weight budget)
{
    SharedRound *shared = context;
    const Absences *absences = shared->absences;
    Arena *arena = arena_open(absences->problem->host);
    Scoreboard board = board_without(absences, site);
    Record before = *board.records;
    Division division = {.board = &board,
                         .record = board.records,
                         .problem = absences->problem,
                         .prices = absences->prices};
    Weight needed = scoreboard_gap(&board, board.records, shared->floor, absences->prices.goal);
    Curves curves = {0};

    for (int i = 0; i < shared->curves.count; i++)
        PUSH(arena, curves, i == shared->block ? curve : shared->curves.items[i]);

    Round round = round_join(arena, &division, curves, shared->floor,
                             LESSER(budget, GREATER(needed, -1)), join_width(&shared->cutoffs));

    round_prove(&round, &division);
    round_offer(&round, &division, false);
    report(absences, &board, site,
           board.records->upper != before.upper || board.records->value != before.value);
    shared->is_too_wide |= absences->is_open[site] && round.budget < shared->cutoffs.budget;
    arena_close(arena);
}

/* Every selection within the ceiling has these sites. */
static void bound_taken(const Absences *absences, const Reduced *reduced)
{
    FOR_EACH (site, reduced->taken->sites, 0) {
        if (!absences->is_open[site])
            continue;

        Scoreboard board = board_without(absences, site);

        scoreboard_prove_line(&board, board.records, 0, reduced->ceiling + 1,
                              absences->prices.goal);
        report(absences, &board, site, false);
    }
}

static bool has_open_site(const Absences *absences, const Problem *block)
{
    for (int site = 0; site < block->n_sites; site++)
        if (absences->is_open[block->origin[site]])
            return true;
    return false;
}

/* Returns whether the width was enough. */
static bool take_round(Arena *arena, const Absences *absences, Weight budget, int width)
{
    Reduced reduced = reduce(arena, absences->problem, absences->prices, absences->floor + budget);

    if (!reduced.open)
        return true;

    SharedRound shared = {.absences = absences, .floor = reduced.taken_floor};
    const Flow **flows = reduced_price_blocks(arena, &reduced, &reduced.components, &shared.floor);
    int n_blocks = reduced.components.count;

    bound_taken(absences, &reduced);
    budget = saturated(LESSER(reduced.ceiling - shared.floor, (Wide)MAX_PRICE));
    if (budget < 0)
        return true;
    shared.cutoffs =
        (Cutoffs){budget, MAX_PRICE, INFINITE_VALUE, INFINITE_VALUE, width, OVERFLOW_TIGHTEN, 1};
    for (int i = 0; i < n_blocks; i++)
        PUSH(arena, shared.curves, sweep_block(arena, flows[i], &shared.cutoffs));
    PUSH(arena, shared.curves, reduced.taken);
    for (; shared.block < n_blocks; shared.block++)
        if (has_open_site(absences, flows[shared.block]->problem))
            sweep_absences(flows[shared.block], shared.cutoffs, absences->is_open,
                           (AbsenceVisitor){join_without, &shared});
    return !shared.is_too_wide && shared.cutoffs.budget == budget;
}

/* The budget that would settle every open site; negative if there is none. */
static Weight budget_needed(const Absences *absences)
{
    Weight most = -1;

    for (int site = 0; site < absences->problem->instance->n_sites; site++) {
        if (!absences->is_open[site])
            continue;

        Weight gap = scoreboard_gap(absences->board, absences->records[site], absences->floor,
                                    absences->prices.goal);

        most = GREATER(most, gap);
    }
    host_work(absences->problem->host, absences->problem->instance->n_sites);
    return LESSER(most, MAX_PRICE);
}

void absences_settle(const Absences *absences, Weight spent)
{
    ASSERT(!absences->problem->spacing && absences->problem->valuation->zones.count == 1);
    /* Doing without a site seldom costs much more than its credit. */
    Wide usual = credit(absences->prices.goal, absences->problem->valuation->usual);
    Weight step =
        saturated(LESSER(usual + usual / 4, (Wide)MAX_PRICE)) + absences->board->scale.unit;
    Weight searched = -1;

    for (int width = FIRST_WIDTH; width <= MAX_WIDTH;) {
        Weight needed = budget_needed(absences);
        Weight budget = LESSER(GREATER(spent, 0) + step, needed);

        if (budget <= searched)
            break;

        Arena *arena = arena_open(absences->problem->host);

        if (take_round(arena, absences, budget, width)) {
            searched = budget;
            step = LESSER(2 * step, MAX_PRICE);
        } else {
            width *= WIDENING;
        }
        arena_close(arena);
    }
}
