#include "base/sum.h"

#include <math.h>
#include <string.h>

enum {
    PLACES = 3,
    DIGIT_BITS = 32,
    FRACTION_BITS = 52,
    /* Bits are numbered so that a double's unit bit, 2^0, is the lowest of a place. */
    UNIT_BIT = 36 * DIGIT_BITS,
    LOWEST_BIT = UNIT_BIT - 1075,
};

void sum_add(Sum *sum, double term)
{
    uint64_t bits = 0;

    if (term == 0)
        return;
    /* Most terms are small whole numbers, and so a single digit. */
    if (sum->top_place == UNIT_BIT / DIGIT_BITS && term <= UINT32_MAX && term == (uint32_t)term) {
        sum->totals[0] += (uint32_t)term;
        return;
    }
    memcpy(&bits, &term, sizeof bits);

    int exponent = (int)(bits >> FRACTION_BITS);
    uint64_t fraction = bits % (UINT64_C(1) << FRACTION_BITS);
    uint64_t mantissa = exponent ? fraction | UINT64_C(1) << FRACTION_BITS : fraction << 1;
    int low_bit = LOWEST_BIT + exponent;
    int place = (low_bit + FRACTION_BITS) / DIGIT_BITS;

    if (place > sum->top_place) {
        int rise = place - sum->top_place;

        for (int i = PLACES - 1; i >= 0; i--)
            sum->totals[i] = i >= rise ? sum->totals[i - rise] : 0;
        sum->top_place = place;
    }

    int shift = low_bit - (sum->top_place - (PLACES - 1)) * DIGIT_BITS;
    unsigned __int128 digits = 0;

    if (shift >= 0)
        digits = (unsigned __int128)mantissa << shift;
    else if (shift > -64)
        digits = mantissa >> -shift;
    sum->totals[0] += (uint32_t)(digits >> 2 * DIGIT_BITS);
    sum->totals[1] += (uint32_t)(digits >> DIGIT_BITS);
    sum->totals[2] += (uint32_t)digits;
}

double sum_value(const Sum *sum)
{
    unsigned __int128 digits = 0;

    if (sum->top_place == UNIT_BIT / DIGIT_BITS && !sum->totals[1] && !sum->totals[2])
        return (double)sum->totals[0];
    for (int i = 0; i < PLACES; i++)
        digits = (digits << DIGIT_BITS) + sum->totals[i];
    return ldexp((double)digits, (sum->top_place - (PLACES - 1)) * DIGIT_BITS - UNIT_BIT);
}
