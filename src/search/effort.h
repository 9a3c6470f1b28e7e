/*
 * Every figure that divides the work, with its reason. None bears on whether an answer is right.
 * Work is counted in steps, of which about 600 million take a second.
 */
#ifndef MINPU_EFFORT_H
#define MINPU_EFFORT_H

#include "base/host.h"

enum {
    /* Nodes in a layer of a DAG: enough at first for most maps, and then so many times more. */
    FIRST_WIDTH = 2048,
    WIDENING = 3,
    MAX_WIDTH = 1 << 24,
    /* A technique's first turn. Easy questions end within that of the exact rounds. */
    FIRST_TURN = 1 << 22,
    /* What the flows of a first round may need, in passes over the arcs; from good prices, a
     * quarter. */
    ROUND_PASSES = 512,
    /* A shorter turn of the rounds would only be abandoned. */
    LEAST_ROUND_PASSES = 32,
    /* So would most that are shorter than this, when a proof is near. */
    NEAR_PROOF_TURN = 1 << 28,
    /* The rounds begin anew when the pouring has gained this part of their gap: if they are ahead
     * of it, and if behind. */
    STALE_AHEAD = 4,
    STALE_BEHIND = 12,
    /* Steps of the borders between zones in one round, for each node of its width. */
    BORDER_WORK = 1 << 17,
    /* Up to so many arcs, flows find a single price in half a second, and sooner than the pouring.
     */
    FEW_ARCS = 1 << 21,
    /* Passes of the pouring that barely raise the bound, before it yields; and before it ends. */
    IDLE_PASSES = 5,
    LAST_IDLE_PASS = 40,
    /* Local search starts anew each turn, and is of no use in fewer steps than this. */
    FIRST_LOCAL_TURN = 1 << 25,
    /* The same for each arc; and so many leave nothing more to find. */
    FIRST_LOCAL_PASSES = 32,
    THOROUGH_LOCAL_PASSES = 1 << 13,
    /* Of a turn of annealing: fewer where the packing after each needs a search, of this much. */
    PRICED_STAGES = 40,
    SEARCHED_STAGES = 16,
    PACKING_WORK = 10 << 20,
    /* The same for each arc of a large one. */
    PACKING_PASSES = 256,
    /* Its zones are searched apart, so many need this much each; but small ones, so many passes. */
    PACKING_ZONE_WORK = 1 << 20,
    PACKING_ZONE_PASSES = 2048,
    /* Its fruitless turns in a row, before it yields; and before it ends. */
    IDLE_COOLINGS = 10,
    LAST_IDLE_COOLING = 40,
    /* Fruitless windows in a row, before they yield. */
    IDLE_WINDOWS = 100,
    /* A window that needs more is better left for the next one. */
    WINDOW_WORK = 20 << 20,
    /* Above so many open sites, no tree of decisions has been seen to end. */
    MAX_BRANCHING_SITES = 2000,
    /* The first turn of one among many questions: about as much as a proof on a real map. */
    FIRST_QUESTION_TURN = 1 << 26,
    /* For each step of a trade-off, that answering all at once may take; and the width of its DAG.
     */
    SHARED_STEP_WORK = 1 << 21,
    FRONTIER_WIDTH = 1 << 19,
    /* For the figure in an error's detail, once the target is known to be out of reach. */
    COUNTING_WORK = 1 << 27,
};

/* Beside a portion of 1: that of a technique that has stopped gaining, and of one that is unlikely
 * to. */
#define MODEST_PORTION 0.3
#define MINOR_PORTION 0.125
/* That of one that waits for a proof. */
#define WAITING_PORTION 0.002
/* Local search is nearly all that finds answers: without a map, and among farms under limits. */
#define MAPLESS_PORTION 4
#define FARM_PORTION 2.5
/* Of a second limit, what many questions share: each also has its own start and its last step. */
#define SHARED_PART 0.7
/* Below this gap, local search has little left to give. */
#define NARROW_GAP 0.02
/* Above this one, rounds under spacing have little to work with. */
#define WIDE_GAP 0.25

typedef struct Effort {
    int first_width, max_width;
    int64_t first_turn;
    /* Techniques to do without. A scheme's blocks, a window and a test each leave some out. */
    bool no_rounds, no_tilings, no_local_search, no_windows, no_branching;
} Effort;

#define DEFAULT_EFFORT                                                                             \
    ((Effort){.first_width = FIRST_WIDTH, .max_width = MAX_WIDTH, .first_turn = FIRST_TURN})

#endif
