#include "solver/counts.h"

#include "solver/fullest.h"
#include "solver/greedy.h"

enum {
    FIRST_ALLOWANCE = 1 << 26,
    ALLOWANCE_GROWTH = 4,
};

typedef struct Task {
    const Problem *problem;
    Ledger *ledger;
    int p;
    Effort effort;
} Task;

static void run_task(void *context)
{
    const Task *task = context;

    search_count(task->problem, task->ledger, task->p, task->effort);
}

/* Whether a larger allowance could get further. */
static bool starved(Task task, int64_t allowance)
{
    return host_attempt(task.problem->host, allowance, run_task, &task) == OUTCOME_OUT_OF_WORK;
}

static int64_t grown(int64_t allowance)
{
    return LESSER(allowance, UNLIMITED_WORK / ALLOWANCE_GROWTH) * ALLOWANCE_GROWTH;
}

static int count_open(const Ledger *ledger)
{
    int open = 0;

    for (int count = ledger->first; count <= ledger->last; count++)
        open += !ledger_settled(ledger, count);
    return open;
}

/* Returns whether a larger allowance could get further. */
static bool pass_over_counts(const Problem *problem, Ledger *ledger, Effort effort,
                             int64_t allowance)
{
    Arena *arena = arena_open(problem->host);
    bool again = false;
    int stride = 1;

    for (int p = ledger->last; p >= ledger->first; p -= stride) {
        if (ledger_settled(ledger, p)) {
            stride = 1;
            continue;
        }

        bool hard = starved((Task){problem, ledger, p, effort}, allowance);

        /* Neighbouring counts are about as hard, so a hard stretch is only sampled. */
        stride = hard ? 2 * LESSER(stride, p) : 1;
        again |= hard;
        if (p == ledger->first)
            break;
        greedy_share_down(problem, ledger, ledger_record(ledger, p)->squares, p);

        /* After sharing, no smaller count has a heavier selection than this. */
        Arena *next = arena_open(problem->host);
        const Problem *within = problem_within(next, problem, ledger_record(ledger, p)->upper);

        arena_close(within == problem ? next : arena);
        arena = within == problem ? arena : next;
        problem = within;
    }
    arena_close(arena);
    return again;
}

void counts_cheapest(const Problem *problem, Ledger *ledger, Effort effort)
{
    int64_t allowance = FIRST_ALLOWANCE;

    while (pass_over_counts(problem, ledger, effort,
                            count_open(ledger) > 1 ? allowance : UNLIMITED_WORK))
        allowance = grown(allowance);
}

void counts_densest(const Problem *problem, Fullest *fullest, int enough, Effort effort)
{
    bool again = true;

    for (int64_t allowance = FIRST_ALLOWANCE; again; allowance = grown(allowance)) {
        again = false;
        for (int top = LESSER(fullest->bound, enough);
             fullest->count < top && !fullest_settled(fullest); top = LESSER(top, fullest->bound)) {
            Arena *arena = arena_open(problem->host);
            int count = fullest->count;
            int p = count + 1 + LESSER((top - count) / 2, count / 4);
            Ledger *ledger = fullest_ledger(arena, fullest, p);
            bool alone = LESSER(fullest->bound, enough) == count + 1;

            again |=
                starved((Task){problem, ledger, p, effort}, alone ? UNLIMITED_WORK : allowance);
            if (fullest->count < p)
                top = p - 1;
            arena_close(arena);
        }
    }
}
