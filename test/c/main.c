/* Usage: build/run-tests [NAME]. Runs the tests, or those with NAME in theirs. */
#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "check.h"

static jmp_buf test_exit;
static int current_seed;
static uint64_t random_state;

void check_failed(const char *file, int line, const char *condition)
{
    printf("%s:%d: seed %d: %s\n", file, line, current_seed, condition);
    longjmp(test_exit, 1);
}

int seed_first(void)
{
    const char *only = getenv("MINPU_TEST_SEED");

    return only ? (int)strtol(only, NULL, 10) : 0;
}

bool seed_begin(int seed, int count)
{
    const char *scale = getenv("MINPU_TEST_SCALE");

    current_seed = seed;
    random_state = (uint64_t)seed * 1000003 + (uint64_t)count;
    for (int i = 0; i < 4; i++)
        random_below(1);
    if (getenv("MINPU_TEST_SEED"))
        return seed == seed_first();
    return seed < count * (scale ? strtol(scale, NULL, 10) : 1);
}

int random_below(int limit)
{
    random_state = random_state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (int)((random_state >> 33) % (uint64_t)limit);
}

static bool passes(void (*test)(void))
{
    if (setjmp(test_exit) != 0)
        return false;
    test();
    return true;
}

int main(int argc, char **argv)
{
#define LIST_TEST(name) {#name, name},
    static const struct {
        const char *name;
        void (*run)(void);
    } tests[] = {TESTS(LIST_TEST)};
    int n_passed = 0;
    int n_failed = 0;

    for (size_t i = 0; i < sizeof tests / sizeof *tests; i++) {
        if (argc > 1 && !strstr(tests[i].name, argv[1]))
            continue;

        bool passed = passes(tests[i].run);

        printf("%s %s\n", passed ? "ok    " : "FAILED", tests[i].name);
        (void)fflush(stdout);
        n_passed += passed;
        n_failed += !passed;
    }
    printf("%d passed, %d failed\n", n_passed, n_failed);
    (void)fflush(stdout);
    return n_failed > 0 || n_passed == 0;
}
