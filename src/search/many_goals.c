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
    int p;
    Effort effort;
} Task;

static void run_task(void *context)
{
    const Task *task = context;

    search_count(task->problem, task->board, task->p, task->effort);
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

    for (int count = board->first; count <= board->last; count++)
        open += !scoreboard_settled(board, count);
    return open;
}

/* Returns whether a larger allowance could get further. */
static bool pass_over_counts(const Problem *problem, Scoreboard *board, Effort effort,
                             int64_t allowance)
{
    Arena *arena = arena_open(problem->host);
    bool again = false;
    int stride = 1;

    for (int p = board->last; p >= board->first; p -= stride) {
        if (scoreboard_settled(board, p)) {
            stride = 1;
            continue;
        }

        bool hard = starved((Task){problem, board, p, effort}, allowance);

        /* Neighbouring counts are about as hard, so a hard stretch is only sampled. */
        stride = hard ? 2 * LESSER(stride, p) : 1;
        again |= hard;
        if (p == board->first)
            break;
        greedy_share_down(problem, board, scoreboard_record(board, p)->sites, p);

        /* After sharing, no smaller count has a heavier selection than this. */
        Arena *next = arena_open(problem->host);
        const Problem *within = problem_within(next, problem, scoreboard_record(board, p)->upper);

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

    while (pass_over_counts(problem, board, effort,
                            count_open(board) > 1 ? allowance : UNLIMITED_WORK))
        allowance = grown(allowance);
}

void goals_most_sites(const Problem *problem, Scoreboard *most_sites, int enough, Effort effort)
{
    bool again = true;

    for (int64_t allowance = FIRST_ALLOWANCE; again; allowance = grown(allowance)) {
        again = false;
        for (int top = LESSER(most_sites->records->most, enough);
             most_sites->records->count < top && !scoreboard_settled(most_sites, 0);
             top = LESSER(top, most_sites->records->most)) {
            Arena *arena = arena_open(problem->host);
            int count = most_sites->records->count;
            int p = count + 1 + LESSER((top - count) / 2, count / 4);
            Scoreboard *board = scoreboard_probe(arena, most_sites, p);
            bool alone = LESSER(most_sites->records->most, enough) == count + 1;

            again |= starved((Task){problem, board, p, effort}, alone ? UNLIMITED_WORK : allowance);
            if (most_sites->records->count < p)
                top = p - 1;
            arena_close(arena);
        }
    }
}
