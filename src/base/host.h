/*
 * All that the code below src/pg needs from the program around it: memory, a chance to cancel,
 * a clock and a place for messages. The backend is one host, the test binary another.
 *
 * Limits are enforced by unwinding, so no step has to pass a "stop" upwards: code runs inside
 * attempt_run(), counts its work with host_work(), and is abandoned at a checkpoint or an
 * allocation when a limit is met. Whatever outlives an attempt must be valid at those calls.
 */
#ifndef MINPU_HOST_H
#define MINPU_HOST_H

#include <setjmp.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include "base/assert.h"

#define LESSER(a, b) ((a) < (b) ? (a) : (b))
#define GREATER(a, b) ((a) > (b) ? (a) : (b))

#define UNLIMITED_WORK (INT64_MAX / 4)
/* The most items in one array: a little room is left in an int for arithmetic on their number. */
#define MAX_INDEX 2000000000

typedef enum Failure {
    FAILURE_MEMORY,        /* the memory limit, with no attempt to abandon */
    FAILURE_TOO_LARGE,     /* more items than 32-bit indexes can number */
    FAILURE_BEYOND_METHOD, /* an input or option that the chosen method cannot take */
    FAILURE_METHOD_LIMIT,  /* a method that must finish met a limit */
    FAILURE_INTERNAL,      /* the verifier refused an answer */
} Failure;

typedef enum Outcome {
    OUTCOME_FINISHED,
    OUTCOME_OUT_OF_WORK,
    OUTCOME_OUT_OF_TIME,
    OUTCOME_OUT_OF_MEMORY,
} Outcome;

/* A step under way, and where to go when it is abandoned. */
typedef struct Attempt {
    jmp_buf exit;
    int64_t work_limit, arenas_before;

    bool ignores_time;
    struct Attempt *outer;
    volatile Outcome outcome;
} Attempt;

typedef struct Host Host;
struct Host {
    /* Like realloc, but never returns NULL. */
    void *(*reallocate)(Host *host, void *block, size_t size);
    void (*release)(void *block);
    /* Does not return after a cancel; true once the time limit has passed. */
    bool (*poll)(Host *host);
    /* Takes progress messages; NULL for silence. */
    void (*report)(Host *host, const char *message);
    /* Does not return. */
    void (*fail)(Host *host, Failure failure, const char *message);
    size_t memory_limit;
    int64_t poll_interval; /* work between checkpoints */

    /* Bookkeeping, zero at the start. */
    size_t memory_used, memory_peak, memory_needed;
    int64_t work, next_checkpoint, arenas_opened;
    struct Arena *newest_arena;
    struct Attempt *attempt;
};

void host_checkpoint(Host *host);

/* One unit is about one visit to an array element. */
static inline void host_work(Host *host, int64_t amount)
{
    host->work += amount;
    if (host->work >= host->next_checkpoint)
        host_checkpoint(host);
}

/* Accounts for memory before it is taken; does not return if it would pass the limit. */
void host_claim(Host *host, size_t size);
_Noreturn void host_out_of_memory(Host *host);

/* Narrows a number of items to an index, or fails naming them. */
int host_index(Host *host, int64_t count, const char *items);

void host_report(Host *host, const char *format, ...) __attribute__((format(printf, 2, 3)));
_Noreturn void host_fail(Host *host, Failure failure, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

#endif
