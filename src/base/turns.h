/*
 * The one scheduler: it shares work among tasks, so that none starves the others. A clock runs on
 * by a quarter with each pass, and credits every open task with its portion of that. A task gets a
 * turn when its account holds what it asked for. It may overdraw, and then waits longer. Nothing is
 * pre-empted.
 */
#ifndef MINPU_TURNS_H
#define MINPU_TURNS_H

#include "base/host.h"

/* What a task asks for next. */
typedef struct Claim {
    double portion; /* of the clock; 0 once more work cannot help it */
    int64_t least;  /* in a turn */
} Claim;

#define NO_CLAIM ((Claim){0, 0})

typedef struct Tasks {
    int count;
    Claim first;
    Claim (*take_turn)(void *context, int number, int64_t work);
    void *context;
} Tasks;

/* Returns when no task has a claim, or when the work or the time has run out. */
void turns_take(Host *host, Tasks tasks, int64_t first_turn, int64_t max_work);

/* For a task that starts anew, and did not finish with this much: the restarts then waste a third
 * at most. */
static inline Claim claim_again(double portion, int64_t work)
{
    return (Claim){portion, LESSER(work, UNLIMITED_WORK / 8) * 4};
}

#endif
