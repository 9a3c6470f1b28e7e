#include "search/branching.h"

#include "base/attempt.h"
#include "improve/greedy.h"

enum {
    LEAST_GAIN = 6, /* a pass that closes less than one in so many of a node's gap is its last */
    NODES_PER_ROUNDING = 4,
};

/* What deciding a site one way has done to the bound so far, for each unit that its fraction moved.
 */
typedef struct History {
    double rise;
    int count;
} History;

/* The decision that made a node; without a history, none. */
typedef struct Decided {
    History *history;
    double moved;
    Weight gap; /* before it */
} Decided;

/* What is left to decide once some sites are taken, and some left out. */
typedef struct Node {
    Pouring *pouring;
    WholeValue value; /* of the sites taken, like: */
    Wide weight;
    int n_taken;
    int site; /* whose taking has been searched; or -1 if the node is new */
    Decided by;
} Node;

struct Tree {
    Arena *arena;
    Scoreboard *board;
    Record *record;
    Pouring *root; /* until it is planted */
    bool is_planted;
    VECTOR(Node) path;
    int n_lasting; /* nodes that are older than this turn */
    IntVector taken;
    History *taking, *leaving; /* of each of the instance's sites */
    int64_t n_nodes, last_work;
};

Tree *tree_create(Arena *arena, Scoreboard *board, Record *record)
{
    Tree *tree = NEW(arena, Tree, 1);

    *tree = (Tree){.arena = arena, .board = board, .record = record};
    return tree;
}

static Node *last_node(const Tree *tree)
{
    return &tree->path.items[tree->path.count - 1];
}

static void pop(Tree *tree)
{
    ASSERT(tree->path.count > 0);
    pouring_close(last_node(tree)->pouring);
    tree->path.count--;
    tree->n_lasting = LESSER(tree->n_lasting, tree->path.count);
}

void tree_close(Tree *tree)
{
    while (tree->path.count > 0)
        pop(tree);
}

static void learn(Decided by, Weight gap)
{
    if (by.history) {
        by.history->rise +=
            (double)GREATER(by.gap - GREATER(gap, -by.gap / 2), 0) / GREATER(by.moved, 0.05);
        by.history->count++;
    }
}

static void descend(Tree *tree, Node parent, Fate *fate, bool replaces, Decided by)
{
    ASSERT(parent.n_taken <= tree->taken.count);
    tree->taken.count = parent.n_taken;

    Narrowed child = pouring_narrow(parent.pouring, fate, tree->arena, &tree->taken);

    if (replaces)
        pop(tree);
    if (child.pouring)
        PUSH(tree->arena, tree->path,
             (Node){child.pouring, parent.value + child.value, parent.weight + child.weight,
                    tree->taken.count, -1, by});
    else
        learn(by, -1);
}

static WholeValue demand_at(const Tree *tree, const Node *node)
{
    return GREATER(scoreboard_threshold(tree->board, tree->record).least_value - node->value, 0);
}

/* How far a wanted selection below the node may be above its bound. */
static Weight gap_at(const Tree *tree, const Node *node)
{
    return saturated(scoreboard_threshold(tree->board, tree->record).most_weight - node->weight -
                     node->pouring->floor -
                     credit(node->pouring->prices.goal, demand_at(tree, node)));
}

/* Completes the taken sites by rounding the rest. */
static void round_off(Tree *tree, const Node *node, Arena *scratch)
{
    const Problem *problem = node->pouring->shares.problem;
    Scoreboard *rest = scoreboard_beside(scratch, tree->board, tree->record->goal, problem,
                                         node->value, node->weight);

    greedy_round(problem, rest, rest->records, pouring_order(scratch, node->pouring));
    tree->taken.count = node->n_taken;
    scoreboard_offer_beside(tree->board, rest, &tree->taken, node->value, node->weight);
}

/* Pours for as long as that may close the node. Returns whether it did. */
static bool pour(const Tree *tree, const Node *node)
{
    const Problem *problem = node->pouring->shares.problem;
    Weight gap = gap_at(tree, node);

    if (problem_sum(problem, NULL, problem->n_sites) < demand_at(tree, node))
        return true;
    for (Weight before = 2 * INFINITE_WEIGHT; gap >= 0 && gap < before - before / LEAST_GAIN;) {
        before = gap;
        pouring_pass(node->pouring, demand_at(tree, node), 0);
        gap = gap_at(tree, node);
    }
    return gap < 0;
}

/* A guess counts for a third of one observation. */
static double expected_rise(const History *history, double guess, double moved, double gap)
{
    return LESSER((3 * history->rise + guess) / (3 * history->count + 1) * moved, gap) + gap / 1e4;
}

/* The site that promises most both ways. Until that is known, it is guessed from what the
 * relaxation leaves unpaid under it. */
static int choose_site(const Tree *tree, const Node *node, const Fate *fate, Arena *scratch)
{
    const Problem *problem = node->pouring->shares.problem;
    double *unpaid = NEW(scratch, double, problem->n_atoms);
    double gap = (double)gap_at(tree, node) + 1;
    double best = -1;
    int chosen = -1;

    for (int atom = 0; atom < problem->n_atoms; atom++) {
        double paid = 0;

        FOR_EACH (site, problem->sites_of, atom)
            paid = GREATER(paid, pouring_fraction(node->pouring, site));
        unpaid[atom] = (1 - paid) * (double)problem->weight[atom];
    }
    for (int site = 0; site < problem->n_sites; site++) {
        double fraction = pouring_fraction(node->pouring, site);
        double guess = (double)problem_value(problem, site) *
                       (node->pouring->shares.price[problem_zone(problem, site)] + 1) / 8;

        FOR_EACH (atom, problem->atoms_of, site)
            guess += unpaid[atom] / 2 / (1 - fraction + 1e-6);

        double promise =
            expected_rise(&tree->taking[problem->origin[site]], guess, 1 - fraction, gap) *
            expected_rise(&tree->leaving[problem->origin[site]], guess, fraction, gap);

        if (fate[site] == FATE_OPEN && promise > best) {
            best = promise;
            chosen = site;
        }
    }
    host_work(problem->host,
              4 * (int64_t)lists_total(&problem->sites_of) + 16 * (int64_t)problem->n_sites);
    return chosen;
}

/* Decides the sites whose margins alone pass the gap, and returns how many. */
static int fix_by_margins(const Node *node, Weight gap, Fate *fate)
{
    const Weight *margin = node->pouring->margin;
    int count = 0;

    for (int site = 0; site < node->pouring->shares.problem->n_sites; site++) {
        fate[site] = margin[site] > gap ? FATE_OUT : -margin[site] > gap ? FATE_IN : FATE_OPEN;
        count += fate[site] != FATE_OPEN;
    }
    return count;
}

static Decided decision(const Tree *tree, const Node *node, Fate fate)
{
    int origin = node->pouring->shares.problem->origin[node->site];
    double fraction = pouring_fraction(node->pouring, node->site);

    return (Decided){&(fate == FATE_IN ? tree->taking : tree->leaving)[origin],
                     fate == FATE_IN ? 1 - fraction : fraction, gap_at(tree, node)};
}

static void visit(Tree *tree, Arena *scratch)
{
    Node *node = last_node(tree);
    int n_sites = node->pouring->shares.problem->n_sites;
    bool is_new = node->site < 0;
    Fate *fate = NEW(scratch, Fate, n_sites);

    bool is_closed = is_new && n_sites > 0 && pour(tree, node);

    if (is_new)
        learn(node->by, is_closed ? LESSER(gap_at(tree, node), -1) : gap_at(tree, node));
    /* All that is left lies below the first node. */
    if (is_new && !is_closed && tree->path.count == 1)
        scoreboard_prove_line(tree->board, tree->record, tree->record->goal.target,
                              node->weight + node->pouring->floor -
                                  credit(node->pouring->prices.goal, node->value),
                              node->pouring->prices.goal);
    if (is_closed) {
        pop(tree);
        return;
    }
    if (is_new && (n_sites == 0 || tree->n_nodes++ % NODES_PER_ROUNDING == 0))
        round_off(tree, node, scratch);
    if (n_sites == 0 || gap_at(tree, node) < 0) {
        pop(tree);
        return;
    }

    int n_fixed = fix_by_margins(node, gap_at(tree, node), fate);

    if (!is_new && fate[node->site] == FATE_IN) {
        pop(tree);
    } else if (!is_new) {
        fate[node->site] = FATE_OUT;
        descend(tree, *node, fate, true, decision(tree, node, FATE_OUT));
    } else if (n_fixed > n_sites / 4) {
        descend(tree, *node, fate, true, (Decided){0});
    } else {
        node->site = choose_site(tree, node, fate, scratch);
        ASSERT(node->site >= 0);
        fate[node->site] = FATE_IN;
        descend(tree, *node, fate, false, decision(tree, node, FATE_IN));
    }
}

static void grow(void *context)
{
    Tree *tree = context;
    Arena *scratch = arena_open(tree->board->host);

    if (!tree->is_planted) {
        int n = tree->root->shares.problem->instance->n_sites;
        tree->taking = NEW_ZEROED(tree->arena, History, n);
        tree->leaving = NEW_ZEROED(tree->arena, History, n);
    }
    if (!tree->is_planted)
        descend(tree, (Node){.pouring = tree->root},
                NEW_ZEROED(scratch, Fate, tree->root->shares.problem->n_sites), false,
                (Decided){0});
    if (!tree->is_planted && tree->path.count > 0)
        last_node(tree)->pouring->rounds_limits = true;
    tree->is_planted = true;
    while (tree->path.count > 0 && scratch->host->work < tree->last_work &&
           !scoreboard_settled(tree->board, tree->record)) {
        arena_clear(scratch);
        visit(tree, scratch);
    }
    if (tree->board->wording)
        host_report(scratch->host, "branched %lld times", (long long)tree->n_nodes);
    if (tree->path.count == 0)
        scoreboard_prove_settled(tree->board, tree->record);
    arena_close(scratch);
}

bool tree_grow(Tree *tree, Pouring *root, int64_t work)
{
    tree->root = root;
    tree->last_work = tree->board->host->work + work;
    tree->n_lasting = tree->path.count;
    if (!attempt_fits(tree->board->host, grow, tree)) {
        tree->path.count = tree->n_lasting;
        tree_close(tree);
    }
    return tree->path.count > 0;
}
