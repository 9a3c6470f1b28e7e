/*
 * A layered DAG whose paths are selections, built one layer at a time.
 *
 * A state is a key of a fixed number of words that says all that later layers need to know. A node
 * is a state and the value of the sites taken. Equal nodes merge, and a node dies when it passes a
 * cutoff, or when its state has another with no less value and no more weight. Arcs are given per
 * state, so the caller's work is shared by all its nodes. As a rule only two layers are kept;
 * trails of taken sites lead back from each node. A layer takes time in proportion to its nodes.
 */
#ifndef MINPU_DAG_H
#define MINPU_DAG_H

#include "blocks/curve.h"
#include "blocks/overflow.h"

/* Which selections are worth keeping, and how many. */
typedef struct Cutoffs {
    Weight budget; /* of excess */
    Weight max_weight;
    WholeValue enough; /* more value than this is of no use */
    WholeValue
        max_value; /* if finite, a zone's maximum: more value for less weight may then be worse */
    int width;
    Overflow overflow;
    WholeValue grain; /* for OVERFLOW_PRUNE */
} Cutoffs;

typedef struct DagLayer {
    int n_states;
    VECTOR(uint64_t) keys;
    IntVector start; /* of each state's nodes, which ascend in value */
    VECTOR(DagNode) nodes;
    VECTOR(Weight) least_excess; /* of each state's nodes */
} DagLayer;

typedef struct DagStep {
    Weight weight, excess;
    Weight weight_ahead; /* that every path on from here must add */
    bool takes;
} DagStep;

typedef struct DagArc {
    DagStep step;
    int from;
    int sibling; /* the previous arc into the same state, or -1 */
} DagArc;

typedef struct DagTrail {
    int site, previous;
} DagTrail;

typedef struct DagLink {
    DagStep step;
    int from, to;
} DagLink;

/* One site's turn: the layer before it, without keys, and the arcs that led to living states. */
typedef struct DagTurn {
    int site;
    WholeValue value;
    DagLayer before;
    VECTOR(DagLink) links;
} DagTurn;

typedef struct Dag {
    Arena *arena;
    Cutoffs *cutoffs;
    int n_words;
    int64_t n_nodes; /* in all layers so far */
    DagLayer now, next;
    uint64_t *draft; /* the caller writes an arc's target here */
    VECTOR(DagArc) arcs;
    IntVector last_arc; /* into each state of the next layer */
    IntVector table;    /* hashes keys to those states */
    VECTOR(DagTrail) trails;
    VECTOR(DagNode) gathered; /* scratch */
    /* If set, every turn is kept, and the nodes before those of these sites of the instance. */
    const bool *watched;
    VECTOR(DagTurn) turns;
} Dag;

/* Starts with one state, all zero. */
Dag *dag_create(Arena *arena, Cutoffs *cutoffs, int n_words);

static inline const uint64_t *dag_key(const Dag *dag, int state)
{
    return dag->now.keys.items + (size_t)state * dag->n_words;
}

/* Whether any node of the state survives the step; if not, the arc need not be drafted. */
static inline bool dag_admits(const Dag *dag, int state, const DagStep *step)
{
    Weight lightest = dag->cutoffs->max_value < INFINITE_VALUE
                          ? 0
                          : dag->now.nodes.items[dag->now.start.items[state]].weight;

    return dag->now.least_excess.items[state] + step->excess <= dag->cutoffs->budget &&
           lightest + step->weight + step->weight_ahead <= dag->cutoffs->max_weight;
}

/* Adds an arc from a state of this layer to the state in dag->draft. */
void dag_add_arc(Dag *dag, int state, const DagStep *step);
/* Follows the arcs to the next layer. Arcs that take, take this site of the instance. */
void dag_advance(Dag *dag, int site, WholeValue value, Weight supply);

/* Appends the sites that were taken on the way to a node. */
void dag_trace(Arena *arena, const Dag *dag, int trail, IntVector *sites);

/* The curve of the last layer, which must have one state at most. */
Curve *dag_curve(Arena *arena, const Dag *dag);

#endif
