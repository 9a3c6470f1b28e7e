#include "method/question.h"

enum {
    FIRST_ALLOWANCE = 1 << 28,
    GROWTH = 4,
};

Solution question_solve(Arena *arena, const Question *question, const Options *options)
{
    if (question->has_target)
        return solve_cheapest(arena, question->instance, question->target, question->target,
                              options);
    return solve_densest(arena, question->instance, question->max_weight, options);
}

void question_share_work(Host *host, const Options *options, int count, bool all_once, Task task,
                         void *context)
{
    Arena *scratch = arena_open(host);
    bool *is_done = NEW_ZEROED(scratch, bool, count);
    int64_t end = host->work + options->max_work;
    int64_t allowance = FIRST_ALLOWANCE;
    Options own = *options;

    own.is_quiet = true;
    for (int n_open = count; n_open > 0; all_once = false) {
        int n_waiting = n_open;

        for (int i = 0; i < count; i++) {
            if (is_done[i])
                continue;
            if (!all_once && (host->work >= end || host->poll(host))) {
                n_open = 0;
                break;
            }

            int64_t share = GREATER(end - host->work, 0) / (all_once ? n_waiting-- : 1);

            own.max_work = LESSER(allowance, share);
            is_done[i] = !task(context, i, &own);
            n_open -= is_done[i];
        }
        /* What all that work did not settle was stopped by memory. */
        n_open = allowance > UNLIMITED_WORK / GROWTH ? 0 : n_open;
        allowance *= GROWTH;
    }
    arena_close(scratch);
}
