#include "search/many_goals.h"

#include "base/attempt.h"
#include "improve/greedy.h"

enum {
    FIRST_ALLOWANCE = 1 << 26,
    ALLOWANCE_GROWTH = 4,
};

typedef struct Task {
    const Problem *problem;
    Scoreboard *board;
    Record *record;
    Effort effort;
} Task;

static void run_task(void *context)
{
    const Task *task = context;

    search_goal(task->problem, task->board, task->record, task->effort);
}

/* Whether a larger allowance could get further. */
static bool starved(Task task, int64_t allowance)
{
    return attempt_run(task.problem->host, allowance, run_task, &task) == OUTCOME_OUT_OF_WORK;
}

static int64_t grown(int64_t allowance)
{
    return LESSER(allowance, UNLIMITED_WORK / ALLOWANCE_GROWTH) * ALLOWANCE_GROWTH;
}

static int count_open(const Scoreboard *board)
{
    int open = 0;

    for (Value target = board->first; target <= board->last; target++)
        open += !scoreboard_settled(board, scoreboard_record(board, target));
    return open;
}

/* Returns whether a larger allowance could get further. */
static bool pass_over_targets(const Problem *problem, Scoreboard *board, Effort effort,
                              int64_t allowance)
{
    Arena *arena = arena_open(problem->host);
    bool again = false;
    Value stride = 1;

    for (Value p = board->last; p >= board->first; p -= stride) {
        Record *record = scoreboard_record(board, p);

        if (scoreboard_settled(board, record)) {
            stride = 1;
            continue;
        }

        bool hard = starved((Task){problem, board, record, effort}, allowance);

        /* Neighbouring targets are about as hard, so a hard stretch is only sampled. */
        stride = hard ? 2 * LESSER(stride, p) : 1;
        again |= hard;
        if (p == board->first)
            break;
        greedy_share_down(problem, board, record->sites, record->count);

        /* After sharing, no smaller target has a heavier selection than this. */
        Arena *next = arena_open(problem->host);
        const Problem *within = problem_within(next, problem, record->upper);

        arena_close(within == problem ? next : arena);
        arena = within == problem ? arena : next;
        problem = within;
    }
    arena_close(arena);
    return again;
}

void goals_settle_all(const Problem *problem, Scoreboard *board, Effort effort)
{
    int64_t allowance = FIRST_ALLOWANCE;

    while (pass_over_targets(problem, board, effort,
                             count_open(board) > 1 ? allowance : UNLIMITED_WORK))
        allowance = grown(allowance);
}
