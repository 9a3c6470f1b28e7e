/*
 * Runs a step until it returns, has done its allowance of work, or meets the time or memory limit.
 * An abandoned step is left by a jump, and the arenas that it opened are closed. Attempts nest:
 * time ends the outermost, memory the innermost. One costs no more than a setjmp.
 */
#ifndef MINPU_ATTEMPT_H
#define MINPU_ATTEMPT_H

#include "base/host.h"

Outcome attempt_run(Host *host, int64_t max_work, void (*step)(void *), void *context);

/* Runs a step that keeps to its own work and time. False if it was abandoned for want of memory. */
bool attempt_fits(Host *host, void (*step)(void *), void *context);

/* Until the first of the attempts under way runs out. */
int64_t attempt_work_left(const Host *host);

#endif
