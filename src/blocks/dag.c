#include "blocks/dag.h"

#include "base/sort.h"

enum {
    ARC_WORK = 14,
    NODE_WORK = 3,
};

static void clear_table(Dag *dag, int n_states)
{
    int size = 16;

    while (size / 4 < n_states)
        size = host_index(dag->arena->host, 2 * (int64_t)size, "slots for a layer of the DAG");
    RESERVE(dag->arena, dag->table, size);
    dag->table.count = size;
    memset(dag->table.items, -1, (size_t)size * sizeof(int));
}

/* The slot of the next layer's state with this key, or the empty slot for it. */
static inline int *find_slot(const Dag *dag, const uint64_t *key)
{
    uint64_t hash = 0;
    int mask = dag->table.count - 1;

    for (int word = 0; word < dag->n_words; word++)
        hash = hash_step(hash, key[word]);
    for (int at = (int)(hash_step(hash, 0) >> 33) & mask;; at = (at + 1) & mask) {
        int state = dag->table.items[at];

        if (state < 0)
            return &dag->table.items[at];

        const uint64_t *other = dag->next.keys.items + (size_t)state * dag->n_words;
        int word = 0;

        while (word < dag->n_words && key[word] == other[word])
            word++;
        if (word == dag->n_words)
            return &dag->table.items[at];
    }
}

Dag *dag_create(Arena *arena, Cutoffs *cutoffs, int n_sites, int n_words, int width,
                Overflow overflow)
{
    Dag *dag = NEW(arena, Dag, 1);
    int n_counts = LESSER(n_sites, cutoffs->max_count) + 1;

    *dag = (Dag){.arena = arena,
                 .cutoffs = cutoffs,
                 .width = width,
                 .overflow = overflow,
                 .n_words = n_words,
                 .now = {.n_states = 1},
                 .draft = NEW(arena, uint64_t, n_words),
                 .best = NEW(arena, DagNode, n_counts)};
    for (int count = 0; count < n_counts; count++)
        dag->best[count].weight = INFINITE_WEIGHT;
    for (int word = 0; word < n_words; word++)
        PUSH(arena, dag->now.keys, 0);
    PUSH(arena, dag->now.start, 0);
    PUSH(arena, dag->now.start, 1);
    PUSH(arena, dag->now.nodes, (DagNode){.trail = -1});
    PUSH(arena, dag->now.least_excess, 0);
    clear_table(dag, 1);
    return dag;
}

void dag_add_arc(Dag *dag, int state, const DagStep *step)
{
    DagLayer *next = &dag->next;

    if (next->n_states >= dag->table.count / 2) {
        clear_table(dag, next->n_states + 1);
        for (int i = 0; i < next->n_states; i++) {
            *find_slot(dag, next->keys.items + (size_t)i * dag->n_words) = i;
            host_work(dag->arena->host, ARC_WORK);
        }
    }

    int *slot = find_slot(dag, dag->draft);

    if (*slot < 0) {
        RESERVE(dag->arena, next->keys, (int64_t)next->keys.count + dag->n_words);
        for (int word = 0; word < dag->n_words; word++)
            next->keys.items[next->keys.count++] = dag->draft[word];
        PUSH(dag->arena, dag->last_arc, -1);
        *slot = next->n_states++;
    }
    PUSH(dag->arena, dag->arcs, (DagArc){*step, state, dag->last_arc.items[*slot]});
    dag->last_arc.items[*slot] = dag->arcs.count - 1;
    host_work(dag->arena->host, ARC_WORK + 2 * (int64_t)dag->n_words);
}

/* Moves a node along an arc; false if it dies. */
static inline bool follow(const Cutoffs *cutoffs, const DagStep *step, DagNode *node)
{
    node->weight += step->weight;
    node->excess += step->excess;
    if (step->takes && (int)node->count < cutoffs->max_count) {
        node->count++;
        node->took = true;
    } else if (step->takes) {
        /* A full node has no use for more, but a free site may have no arc that skips it. */
        if (step->weight > 0)
            return false;
        node->excess += cutoffs->price;
    }
    return node->excess <= cutoffs->budget &&
           node->weight + step->weight_ahead <= cutoffs->max_weight;
}

/* Appends the nodes of one state of the next layer. */
static void gather_nodes(Dag *dag, int last_arc)
{
    const DagLayer *now = &dag->now;
    DagLayer *next = &dag->next;
    DagNode *best = dag->best;
    int low = INT32_MAX;
    int high = -1;
    int64_t work = 1;

    for (int at = last_arc; at >= 0; at = dag->arcs.items[at].sibling) {
        const DagArc *arc = &dag->arcs.items[at];
        int end = now->start.items[arc->from + 1];

        for (int i = now->start.items[arc->from]; i < end; i++) {
            DagNode node = now->nodes.items[i];

            if (follow(dag->cutoffs, &arc->step, &node) && node.weight <= best[node.count].weight) {
                best[node.count] = node;
                low = LESSER(low, (int)node.count);
                high = GREATER(high, (int)node.count);
            }
        }
        work += end - now->start.items[arc->from];
    }
    if (high < low)
        return;

    Weight lightest_above = INFINITE_WEIGHT;

    for (int count = high; count >= low; count--) {
        if (best[count].weight < lightest_above)
            lightest_above = best[count].weight;
        else
            best[count].weight = INFINITE_WEIGHT;
    }
    RESERVE(dag->arena, next->nodes, (int64_t)next->nodes.count + high - low + 1);
    for (int count = low; count <= high; count++) {
        if (best[count].weight < INFINITE_WEIGHT)
            next->nodes.items[next->nodes.count++] = best[count];
        best[count].weight = INFINITE_WEIGHT;
    }
    host_work(dag->arena->host, NODE_WORK * work + high - low);
}

/* Makes the next layer the present one, without nodes past the budget or states without nodes. */
static void settle_layer(Dag *dag, int site)
{
    DagLayer layer = dag->next;
    int n_states = 0;
    int n_nodes = 0;

    RESERVE(dag->arena, layer.least_excess, layer.n_states);
    RESERVE(dag->arena, dag->trails, (int64_t)dag->trails.count + layer.nodes.count);
    for (int state = 0, from = 0; state < layer.n_states; state++) {
        Weight least = INFINITE_WEIGHT;

        for (int end = layer.start.items[state + 1]; from < end; from++) {
            DagNode node = layer.nodes.items[from];

            if (node.excess > dag->cutoffs->budget)
                continue;
            if (node.took) {
                dag->trails.items[dag->trails.count] = (DagTrail){site, node.trail};
                node.trail = dag->trails.count++;
                node.took = false;
            }
            least = LESSER(least, node.excess);
            layer.nodes.items[n_nodes++] = node;
        }
        if (least == INFINITE_WEIGHT)
            continue;
        for (int word = 0; word < dag->n_words; word++)
            layer.keys.items[n_states * dag->n_words + word] =
                layer.keys.items[state * dag->n_words + word];
        layer.least_excess.items[n_states++] = least;
        layer.start.items[n_states] = n_nodes;
        host_work(dag->arena->host, NODE_WORK);
    }
    layer.n_states = n_states;
    dag->n_nodes += n_nodes;
    dag->next = dag->now;
    dag->now = layer;
}

void dag_advance(Dag *dag, int site)
{
    DagLayer *next = &dag->next;

    RESERVE(dag->arena, next->start, next->n_states + 1);
    next->start.items[0] = 0;
    for (int state = 0; state < next->n_states; state++) {
        gather_nodes(dag, dag->last_arc.items[state]);
        next->start.items[state + 1] = next->nodes.count;
    }
    if (next->nodes.count > dag->width) {
        if (dag->overflow == OVERFLOW_TIGHTEN)
            dag->cutoffs->budget =
                overflow_tighten(dag->arena, next->nodes.items, next->nodes.count, dag->width);
        else
            overflow_prune(dag->arena->host, next->nodes.items, next->nodes.count, dag->width);
    }
    settle_layer(dag, site);
    next->n_states = next->keys.count = next->nodes.count = 0;
    dag->arcs.count = dag->last_arc.count = 0;
    clear_table(dag, dag->now.n_states);
}

Curve *dag_curve(Arena *arena, const Dag *dag, Wide floor)
{
    const Cutoffs *cutoffs = dag->cutoffs;
    Curve *curve = NEW(arena, Curve, 1);
    ListsBuilder sites = {0};

    *curve = (Curve){.first = 0, .last = -1, .floor = floor};
    if (dag->now.n_states == 0)
        return curve;

    /* A node also stands for lower counts, each at one more price of excess. */
    const DagNode *node = dag->now.nodes.items;
    Weight room = cutoffs->budget - node->excess;
    Weight below = cutoffs->price > 0 ? room / cutoffs->price : node->count;

    curve->first = (int)(node->count - LESSER(below, (Weight)node->count));
    curve->last = (int)node[dag->now.start.items[1] - 1].count;
    curve->weight = NEW(arena, Weight, curve->last - curve->first + 1);
    for (int count = curve->first; count <= curve->last; count++) {
        if (count > (int)node->count)
            node++;
        curve->weight[count - curve->first] = node->weight;
        for (int at = node->trail; at >= 0; at = dag->trails.items[at].previous)
            PUSH(arena, sites.items, dag->trails.items[at].site);
        lists_end(arena, &sites);
        host_work(arena->host, 2 * (int64_t)node->count);
    }
    curve->sites = lists_built(arena, &sites);
    return curve;
}
