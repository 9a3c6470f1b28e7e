/*
 * Owner blocks. Each site goes to the block that holds its centre, and a block pays for all
 * that its sites cover. The engine's exact rounds solve that problem for each of the a shifts.
 * The centres over an atom are parted by one shift per axis at most, so over all shifts an atom is
 * paid for at most a + 3 times: the totals sum to no more than a + 3 times the optimum.
 */
#include <math.h>

#include "search/many_goals.h"
#include "improve/greedy.h"
#include "method/method.h"
#include "blocks/partition.h"

static const Problem *detach_blocks(Arena *arena, const Problem *problem, Tiling tiling)
{
    ListsBuilder builder = {0};

    host_report(problem->host, "shift %d of %d", tiling.shift + 1, tiling.span);
    partition_tile(arena, problem, ints_ascending(arena, problem->n_sites), problem->n_sites,
                   tiling, &builder);

    Lists blocks = lists_built(arena, &builder);

    return partition_detach(arena, problem, &blocks);
}

static _Noreturn void block_too_wide(Host *host)
{
    host_fail(host, FAILURE_METHOD_LIMIT, "The DAG of a block is too wide for the memory limit.");
}

static void cheapest(const Problem *problem, Scoreboard *board, Effort effort)
{
    Arena *arena = arena_open(problem->host);
    Wide *sums = NEW_ZEROED(arena, Wide, board->last + 1);

    problem = problem_within(arena, problem, scoreboard_record(board, board->last)->upper);
    effort.whole_only = true;

    Tiling tiling = {partition_side(problem), method_span(3 / board->records->goal.epsilon), 0};

    for (bool exact = false; tiling.shift < tiling.span && !exact; tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Problem *detached = detach_blocks(scratch, problem, tiling);
        Scoreboard *totals = scoreboard_create(scratch, board->scale, board->first, board->last, 0);

        totals->quiet = true;
        greedy_start(detached, totals);
        scoreboard_adopt(totals, detached, board);
        goals_settle_all(detached, totals, effort);
        scoreboard_adopt(board, problem, totals);
        exact = problem_total(detached) == problem_total(problem);
        for (int count = board->first; count <= board->last; count++) {
            Weight total = scoreboard_record(totals, count)->lower;

            if (!scoreboard_settled(totals, count))
                block_too_wide(problem->host);
            sums[count] += total;
            scoreboard_prove(board, count,
                             exact ? total : (sums[count] + tiling.span + 2) / (tiling.span + 3));
        }
        arena_close(scratch);
    }
    arena_close(arena);
}

/*
 * Without the sites in the first row and column of each block, blocks share no atom. For some
 * shift that is at most 2 in a of the best selection, so the rest of it fits the budget.
 */
static void densest(const Problem *problem, Scoreboard *most_sites, Effort effort)
{
    double epsilon = most_sites->records->goal.epsilon;
    int least_span = method_span(fmax(3 / epsilon, 2 + 2 / epsilon));
    int span = GREATER(least_span, 3);
    int64_t most = 0;

    effort.whole_only = true;
    for (Tiling tiling = {partition_side(problem), span, 0};
         tiling.shift < span && most_sites->records->count < most_sites->records->most;
         tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Problem *detached = detach_blocks(scratch, problem, tiling);
        Scoreboard *shifted = scoreboard_for_most(scratch, detached, most_sites->scale,
                                                  most_sites->records->goal.max_weight, 0);

        shifted->quiet = true;
        greedy_fill(detached, shifted, NULL, 0);
        goals_most_sites(detached, shifted, detached->n_sites, effort);
        if (!scoreboard_settled(shifted, 0))
            block_too_wide(problem->host);
        most = GREATER(most, shifted->records->count);
        greedy_fill(problem, most_sites, shifted->records->sites, shifted->records->count);
        if (problem_total(detached) == problem_total(problem))
            scoreboard_prove(most_sites, shifted->records->count + 1, INFINITE_WEIGHT);
        arena_close(scratch);
    }
    if (most_sites->records->count < most_sites->records->most)
        scoreboard_prove(most_sites,
                         (int)LESSER(most * span / (span - 2), most_sites->records->most) + 1,
                         INFINITE_WEIGHT);
}

const Method METHOD_SHIFTED = {
    .name = "shifted", .is_scheme = true, .cheapest = cheapest, .densest = densest};
