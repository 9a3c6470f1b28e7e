/*
 * Owner blocks. Each site goes to the block that holds its centre, and a block pays for all
 * that its sites cover. The engine's exact rounds solve that problem for each of the a shifts.
 * The centres over an atom are parted by one shift per axis at most, so over all shifts an atom is
 * paid for at most a + 3 times: the totals sum to no more than a + 3 times the optimum.
 */
#include <math.h>

#include "search/targets.h"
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

static Effort whole_blocks_only(Effort effort)
{
    effort.no_tilings = effort.no_local_search = effort.no_windows = effort.no_branching = true;
    return effort;
}

static void cheapest(const Problem *problem, Scoreboard *board, Effort effort)
{
    Arena *arena = arena_open(problem->host);
    Wide *sums = NEW_ZEROED(arena, Wide, board->last + 1);

    problem = problem_within(arena, problem, scoreboard_record(board, board->last)->upper);
    effort = whole_blocks_only(effort);

    Tiling tiling = {partition_side(problem), method_span(3 / board->records->goal.epsilon), 0};

    for (bool exact = false; tiling.shift < tiling.span && !exact; tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Problem *detached = detach_blocks(scratch, problem, tiling);
        Scoreboard *totals = scoreboard_create(
            scratch, detached, board->scale, (Goal){LEAST_WEIGHT, board->last, 0, 0}, board->first);

        greedy_start(detached, totals);
        scoreboard_adopt(totals, detached, board);
        targets_settle(detached, totals, effort);
        scoreboard_adopt(board, problem, totals);
        exact = problem_total(detached) == problem_total(problem);
        for (WholeValue count = board->first; count <= board->last; count++) {
            Weight total = scoreboard_record(totals, count)->lower;

            if (!scoreboard_settled(totals, scoreboard_record(totals, count)))
                block_too_wide(problem->host);
            sums[count] += total;
            scoreboard_prove_weight(board, scoreboard_record(board, count),
                                    exact ? total
                                          : (sums[count] + tiling.span + 2) / (tiling.span + 3));
        }
        arena_close(scratch);
    }
    arena_close(arena);
}

/*
 * Without the sites in the first row and column of each block, blocks share no atom. For some
 * shift that is at most 2 in a of the best selection, so the rest of it fits the budget.
 */
static void densest(const Problem *problem, Scoreboard *board, Effort effort)
{
    Record *record = board->records;
    double epsilon = record->goal.epsilon;
    int least_span = method_span(fmax(3 / epsilon, 2 + 2 / epsilon));
    int span = GREATER(least_span, 3);
    WholeValue most = 0;

    effort = whole_blocks_only(effort);
    for (Tiling tiling = {partition_side(problem), span, 0};
         tiling.shift < span && record->value < record->most; tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Problem *detached = detach_blocks(scratch, problem, tiling);
        Scoreboard *shifted = scoreboard_create(
            scratch, detached, board->scale, (Goal){MOST_VALUE, 0, record->goal.max_weight, 0}, 0);
        const Record *best = shifted->records;

        greedy_start(detached, shifted);
        search_goal(detached, shifted, shifted->records, effort);
        if (!scoreboard_settled(shifted, best))
            block_too_wide(problem->host);
        most = GREATER(most, best->value);
        greedy_finish_origins(problem, board, record, best->sites, best->count);
        if (problem_total(detached) == problem_total(problem))
            scoreboard_prove_value(board, best->value);
        arena_close(scratch);
    }
    scoreboard_prove_value(board, most * span / (span - 2));
}

const Method METHOD_SHIFTED = {
    .name = "shifted", .is_scheme = true, .cheapest = cheapest, .densest = densest};
