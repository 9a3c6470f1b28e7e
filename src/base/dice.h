/* Random numbers that are the same on every run and machine. A draw costs two multiplications. */
#ifndef MINPU_DICE_H
#define MINPU_DICE_H

#include <stdint.h>

typedef struct Dice {
    uint64_t state;
} Dice;

static inline uint32_t dice_roll(Dice *dice)
{
    dice->state = dice->state * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return (uint32_t)(dice->state >> 32);
}

/* From 0 to limit - 1. */
static inline int dice_below(Dice *dice, int limit)
{
    return (int)((uint64_t)dice_roll(dice) * (uint64_t)limit >> 32);
}

#endif
