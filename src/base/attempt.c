#include "base/attempt.h"

#include "base/arena.h"

static Outcome run(Host *host, int64_t max_work, bool ignores_time, void (*step)(void *),
                   void *context)
{
    Attempt attempt = {.work_limit = host->work + max_work,
                       .arenas_before = host->arenas_opened,
                       .ignores_time = ignores_time,
                       .outer = host->attempt,
                       .outcome = OUTCOME_FINISHED};

    /* Checkpoints must not depend on how much work reading the rows took. */
    if (!attempt.outer)
        host->next_checkpoint = host->work + host->poll_interval;
    host->attempt = &attempt;
    if (setjmp(attempt.exit) == 0)
        step(context);
    else
        arena_close_since(host, attempt.arenas_before);
    host->attempt = attempt.outer;
    return attempt.outcome;
}

Outcome attempt_run(Host *host, int64_t max_work, void (*step)(void *), void *context)
{
    return run(host, max_work, false, step, context);
}

bool attempt_fits(Host *host, void (*step)(void *), void *context)
{
    return run(host, 2 * UNLIMITED_WORK, true, step, context) == OUTCOME_FINISHED;
}

int64_t attempt_work_left(const Host *host)
{
    int64_t left = UNLIMITED_WORK;

    for (const Attempt *attempt = host->attempt; attempt; attempt = attempt->outer)
        left = LESSER(left, attempt->work_limit - host->work);
    return left;
}
