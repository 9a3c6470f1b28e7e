#include "search/targets.h"

#include "base/attempt.h"
#include "base/turns.h"
#include "improve/greedy.h"

typedef struct Targets {
    const Problem *problem;
    Scoreboard *board;
    Effort effort;
    Record *record; /* the last that was searched */
    int stride;     /* from there to the next */
} Targets;

static void search_target(void *context)
{
    const Targets *targets = context;

    search_goal(targets->problem, targets->board, targets->record, targets->effort);
}

static Claim take_turn(void *context, int number, int64_t work)
{
    Targets *targets = context;
    Scoreboard *board = targets->board;
    Record *record = scoreboard_record(board, board->last - number);

    if (scoreboard_settled(board, record))
        return NO_CLAIM;
    /* Neighbouring targets are about as hard, so a hard stretch is only sampled. */
    if (record >= targets->record)
        targets->stride = 1;
    else if (targets->record - record < targets->stride)
        return (Claim){1, 0};
    targets->record = record;

    bool is_hard = attempt_run(board->host, work, search_target, targets) == OUTCOME_OUT_OF_WORK;

    targets->stride = is_hard ? 2 * LESSER(targets->stride, number + 1) : 1;
    if (record > board->records)
        greedy_pass_down(targets->problem, board, record->sites, record->count);
    return is_hard ? claim_again(1, work) : NO_CLAIM;
}

void targets_settle(const Problem *problem, Scoreboard *board, Effort effort)
{
    Targets targets = {problem, board, effort, board->records, 1};

    turns_take(problem->host,
               (Tasks){(int)(board->last - board->first + 1), {1, 0}, take_turn, &targets},
               FIRST_QUESTION_TURN, UNLIMITED_WORK);
}
