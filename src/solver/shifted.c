/*
 * Owner blocks. Each square goes to the block that holds its centre, and a block pays for all
 * that its squares cover. The engine's exact rounds solve that problem for each of the a shifts.
 * The centres over an atom are parted by one shift per axis at most, so over all shifts an atom is
 * paid for at most a + 3 times: the totals sum to no more than a + 3 times the optimum.
 */
#include <math.h>

#include "solver/counts.h"
#include "solver/fullest.h"
#include "solver/greedy.h"
#include "solver/method.h"
#include "solver/partition.h"

static const Problem *detach_blocks(Arena *arena, const Problem *problem, Tiling tiling)
{
    ListsBuilder builder = {0};

    host_report(problem->host, "shift %d of %d", tiling.shift + 1, tiling.span);
    partition_tile(arena, problem, ints_ascending(arena, problem->n_squares), problem->n_squares,
                   tiling, &builder);

    Lists blocks = lists_built(arena, &builder);

    return partition_detach(arena, problem, &blocks);
}

static _Noreturn void block_too_wide(Host *host)
{
    host_fail(host, FAILURE_METHOD_LIMIT, "The DAG of a block is too wide for the memory limit.");
}

static void cheapest(const Problem *problem, Ledger *ledger, Effort effort)
{
    Arena *arena = arena_open(problem->host);
    Wide *sums = NEW_ZEROED(arena, Wide, ledger->last + 1);

    problem = problem_within(arena, problem, ledger_record(ledger, ledger->last)->upper);
    effort.whole_only = true;

    Tiling tiling = {partition_side(problem), method_span(3 / ledger->terms.epsilon), 0};

    for (bool exact = false; tiling.shift < tiling.span && !exact; tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Problem *detached = detach_blocks(scratch, problem, tiling);
        Ledger *totals =
            ledger_create(scratch, terms_exact(ledger->terms), ledger->first, ledger->last);

        totals->quiet = true;
        greedy_start(detached, totals);
        ledger_adopt(totals, detached, ledger);
        counts_cheapest(detached, totals, effort);
        ledger_adopt(ledger, problem, totals);
        exact = problem_total(detached) == problem_total(problem);
        for (int count = ledger->first; count <= ledger->last; count++) {
            Weight total = ledger_record(totals, count)->lower;

            if (!ledger_settled(totals, count))
                block_too_wide(problem->host);
            sums[count] += total;
            ledger_prove(ledger, count,
                         exact ? total : (sums[count] + tiling.span + 2) / (tiling.span + 3));
        }
        arena_close(scratch);
    }
    arena_close(arena);
}

/*
 * Without the squares in the first row and column of each block, blocks share no atom. For some
 * shift that is at most 2 in a of the best selection, so the rest of it fits the budget.
 */
static void densest(const Problem *problem, Fullest *fullest, Effort effort)
{
    double epsilon = fullest->terms.epsilon;
    int least_span = method_span(fmax(3 / epsilon, 2 + 2 / epsilon));
    int span = GREATER(least_span, 3);
    int64_t most = 0;

    effort.whole_only = true;
    for (Tiling tiling = {partition_side(problem), span, 0};
         tiling.shift < span && fullest->count < fullest->bound; tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Problem *detached = detach_blocks(scratch, problem, tiling);
        Fullest *shifted =
            fullest_create(scratch, detached, terms_exact(fullest->terms), fullest->budget);

        shifted->quiet = true;
        greedy_fill(detached, shifted, NULL, 0);
        counts_densest(detached, shifted, detached->n_squares, effort);
        if (!fullest_settled(shifted))
            block_too_wide(problem->host);
        most = GREATER(most, shifted->count);
        greedy_fill(problem, fullest, shifted->squares, shifted->count);
        if (problem_total(detached) == problem_total(problem))
            fullest_prove(problem->host, fullest, shifted->count);
        arena_close(scratch);
    }
    if (fullest->count < fullest->bound)
        fullest_prove(problem->host, fullest,
                      (int)LESSER(most * span / (span - 2), fullest->bound));
}

const Method METHOD_SHIFTED = {
    .name = "shifted", .is_scheme = true, .cheapest = cheapest, .densest = densest};
