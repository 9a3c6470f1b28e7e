/*
 * Solves again among the best answer's own sites and those around a few places, which can move a
 * whole farm at once. The places are where the answer and the relaxation disagree. It proves
 * nothing, and a window costs a pass over the sites and a short search.
 */
#ifndef MINPU_WINDOWS_H
#define MINPU_WINDOWS_H

#include "base/dice.h"
#include "search/pricing.h"

typedef struct Windows {
    /* Searches a window's own board, and may be abandoned. */
    void (*solve)(void *context, Pouring *pouring, Scoreboard *board);
    void *context;
    const bool *promising; /* each of the instance's sites, by the rounds */
    Dice dice;
    double size; /* sites around each place: more after a window that was solved, fewer after one
                    that was not */
    int n_idle;  /* windows in a row that improved nothing */
} Windows;

/* What a window holds, beside the best answer. */
typedef enum WindowKind {
    WINDOW_OF_PLACES,
    WINDOW_OF_PROMISING,
    WINDOW_OF_CORE, /* all that the relaxation favours; it takes most of the work that is left */
} WindowKind;

void windows_try(Windows *windows, const Pricer *pricer, WindowKind kind);

#endif
