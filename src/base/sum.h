/*
 * A sum of non-negative doubles that does not depend on the order of its terms.
 *
 * Terms are cut into 32-bit digits at fixed binary places, and each place is totalled alone,
 * without carries. Only the three highest places seen are kept: at least 65 bits below the top of
 * the largest term. Up to 2^32 terms fit. A term costs a few instructions, and a sum 32 bytes.
 */
#ifndef MINPU_SUM_H
#define MINPU_SUM_H

#include <stdint.h>

#define SUM_MAX_TERMS (INT64_C(1) << 32)

/* All zero when empty. */
typedef struct Sum {
    uint64_t totals[3]; /* highest place first */
    int top_place;
} Sum;

void sum_add(Sum *sum, double term);
double sum_value(const Sum *sum);

#endif
