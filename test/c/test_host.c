#include "test_host.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void *reallocate(Host *host, void *block, size_t size)
{
    (void)host;
    block = realloc(block, size);
    if (!block)
        abort();
    return block;
}

static bool tick(Host *host)
{
    TestHost *test = (TestHost *)host;

    return host->attempt && test->n_polls++ >= test->deadline;
}

static void report(Host *host, const char *message)
{
    if (getenv("MINPU_TEST_PROGRESS"))
        (void)fprintf(stderr, "%lld: %s\n", (long long)host->work, message);
    ((TestHost *)host)->n_shifted_rounds += strstr(message, "shifted round") != NULL;
    ((TestHost *)host)->n_branchings += strstr(message, "branched") != NULL;
}

static void fail(Host *host, Failure failure, const char *message)
{
    TestHost *test = (TestHost *)host;

    test->failure = failure;
    if (test->on_failure)
        longjmp(*test->on_failure, 1);
    (void)fprintf(stderr, "unexpected failure: %s\n", message);
}

void assertion_failed(const char *file, int line, const char *condition)
{
    (void)fprintf(stderr, "%s:%d: assertion failed: %s\n", file, line, condition);
    abort();
}

void test_host_open(TestHost *test)
{
    *test = (TestHost){.host = {.reallocate = reallocate,
                                .release = free,
                                .poll = tick,
                                .report = report,
                                .fail = fail,
                                .memory_limit = (size_t)1 << 30,
                                .poll_interval = 1024},
                       .deadline = INT64_MAX};
    test->arena = arena_open(&test->host);
}

bool test_host_close(TestHost *test)
{
    bool tidy = test->host.newest_arena == test->arena;

    arena_close_since(&test->host, 0);
    return tidy && test->host.memory_used == 0;
}
