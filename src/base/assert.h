/*
 * Invariants, which the tests and the fuzzers check and a release does not pay for.
 */
#ifndef MINPU_ASSERT_H
#define MINPU_ASSERT_H

#ifdef MINPU_ASSERTIONS
/* The program around the solver supplies this. */
_Noreturn void assertion_failed(const char *file, int line, const char *condition);
#define ASSERT(condition) ((condition) ? (void)0 : assertion_failed(__FILE__, __LINE__, #condition))

#else
#define ASSERT(condition) ((void)sizeof(!(condition)))

#endif

#endif
