/* A host on malloc, with a clock that ticks once at each checkpoint. */
#ifndef MINPU_TEST_HOST_H
#define MINPU_TEST_HOST_H

#include <setjmp.h>

#include "base/arena.h"

typedef struct TestHost {
    Host host;
    Arena *arena;
    int64_t n_polls, deadline;
    int n_shifted_rounds, n_branchings;
    jmp_buf *on_failure; /* without one, a failure aborts */
    Failure failure;
} TestHost;

void test_host_open(TestHost *test);
/* Frees all that is left, as the backend does. Returns whether that was only `arena`. */
bool test_host_close(TestHost *test);

#endif
