/*
 * Runs a step until it returns, has done its allowance of work, or meets the time or memory limit.
 * An abandoned step is left by a jump, and the arenas that it opened are closed. Attempts nest:
 * time ends the outermost, memory the innermost. One costs no more than a setjmp.
 */
#ifndef MINPU_ATTEMPT_H
#define MINPU_ATTEMPT_H

#include "base/host.h"

Outcome attempt_run(Host *host, int64_t max_work, void (*step)(void *), void *context);

#endif
