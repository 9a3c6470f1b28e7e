/* The published method: Ran and Zhang, arXiv 2208.14264, Algorithm 1 and Theorem 2.4. */
#ifndef MINPU_PAPER_H
#define MINPU_PAPER_H

#include "solver/method.h"

extern const Method METHOD_PAPER;

#endif
