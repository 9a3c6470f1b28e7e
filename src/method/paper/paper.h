/*
 * The published algorithm of Ran and Zhang, for equal upright squares. It returns at least p / (1 +
 * epsilon) squares that cover at most four times the optimum, in time polynomial in the squares and
 * exponential in 1 / epsilon squared.
 */
#ifndef MINPU_PAPER_H
#define MINPU_PAPER_H

#include "method/method.h"

extern const Method METHOD_PAPER;

#endif
