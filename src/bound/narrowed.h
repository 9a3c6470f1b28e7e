/*
 * A pouring goes on among fewer sites. Others are taken, with the atoms that they cover and what
 * they add to their zones, or left out. The amounts carry over, so a pass or two make up for the
 * change. It costs about as much as one pass over the sites that are kept.
 */
#ifndef MINPU_NARROWED_H
#define MINPU_NARROWED_H

#include "bound/fixing.h"
#include "bound/pouring.h"

typedef struct Narrowed {
    Pouring *pouring; /* NULL if the fates break a condition; else the caller closes it */
    /* Of the sites that were taken. */
    WholeValue value;
    Wide weight;
} Narrowed;

/* Rules out, in `fate`, what the sites that are in leave no room for. Appends those, numbered as in
 * the instance, to `taken`. */
Narrowed pouring_narrow(Pouring *pouring, Fate *fate, Arena *taken_arena, IntVector *taken);

#endif
