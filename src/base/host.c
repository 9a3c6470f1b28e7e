#include "base/host.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    MESSAGE_SIZE = 256,
};

static _Noreturn void abandon(Attempt *attempt, Outcome outcome)
{
    attempt->outcome = outcome;
    longjmp(attempt->exit, 1);
}

void host_checkpoint(Host *host)
{
    ASSERT(host->poll_interval > 0);

    Attempt *outermost = NULL;
    Attempt *spent = NULL;
    bool late = host->poll(host);

    host->next_checkpoint = host->work + host->poll_interval;
    for (Attempt *attempt = host->attempt; attempt; attempt = attempt->outer) {
        outermost = attempt->ignores_time ? outermost : attempt;
        if (host->work > attempt->work_limit)
            spent = attempt;
    }
    if (late && outermost)
        abandon(outermost, OUTCOME_OUT_OF_TIME);
    if (spent)
        abandon(spent, OUTCOME_OUT_OF_WORK);
}

void host_claim(Host *host, size_t size)
{
    ASSERT(host->memory_used <= host->memory_limit);
    if (size > host->memory_limit - host->memory_used) {
        host->memory_needed = host->memory_used + size;
        host_out_of_memory(host);
    }
    host->memory_used += size;
    host->memory_peak = GREATER(host->memory_peak, host->memory_used);
}

void host_out_of_memory(Host *host)
{
    if (host->attempt)
        abandon(host->attempt, OUTCOME_OUT_OF_MEMORY);
    host_fail(host, FAILURE_MEMORY, "It needs at least %zu kB, and the limit is %zu kB.",
              (host->memory_needed + 1023) / 1024, host->memory_limit / 1024);
}

int host_index(Host *host, int64_t count, const char *items)
{
    if (count > MAX_INDEX)
        host_fail(host, FAILURE_TOO_LARGE, "It needs %lld %s, and the limit is %d.",
                  (long long)count, items, MAX_INDEX);
    return (int)count;
}

void host_report(Host *host, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;

    if (!host->report)
        return;
    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    host->report(host, message);
}

void host_fail(Host *host, Failure failure, const char *format, ...)
{
    char message[MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    (void)vsnprintf(message, sizeof message, format, arguments);
    va_end(arguments);
    host->attempt = NULL;
    host->fail(host, failure, message);
    abort();
}
