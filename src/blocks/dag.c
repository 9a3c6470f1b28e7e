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

Dag *dag_create(Arena *arena, Cutoffs *cutoffs, int n_words)
{
    Dag *dag = NEW(arena, Dag, 1);

    *dag = (Dag){.arena = arena,
                 .cutoffs = cutoffs,
                 .n_words = n_words,
                 .now = {.n_states = 1},
                 .draft = NEW(arena, uint64_t, n_words)};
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
static inline bool follow(const Cutoffs *cutoffs, const DagStep *step, WholeValue value,
                          Weight supply, DagNode *node)
{
    node->weight += step->weight;
    node->excess += step->excess;
    if (step->takes && node->value < cutoffs->enough) {
        node->value += value;
        node->took = true;
        /* What is over is lost, as if the site had been left out by so much. */
        if (node->value > cutoffs->enough) {
            node->excess += (Weight)((double)supply * (double)(node->value - cutoffs->enough) /
                                     (double)value * (1 - 0x1p-40)) -
                            1;
            node->value = cutoffs->enough;
        }
    } else if (step->takes) {
        /* A full node has no use for more, but a free site may have no arc that skips it. */
        if (step->weight > 0)
            return false;
        node->excess += supply;
    }
    return node->excess <= cutoffs->budget &&
           node->weight + step->weight_ahead <= cutoffs->max_weight &&
           node->value <= cutoffs->max_value;
}

/* Appends to the nodes from `first` to before `end`, unless it is beaten; and drops those that it
 * beats. */
static inline DagNode *append(const DagNode *first, DagNode *end, const DagNode *node,
                              bool every_value)
{
    if (end > first && end[-1].value == node->value) {
        if (end[-1].weight <= node->weight)
            return end;
        end--;
    }
    while (!every_value && end > first && end[-1].weight >= node->weight)
        end--;
    *end = *node;
    return end + 1;
}

/* Appends the nodes of one state of the next layer, by merging those of each arc into it. */
static void gather_nodes(Dag *dag, int last_arc, WholeValue value, Weight supply)
{
    const DagLayer *now = &dag->now;
    const Cutoffs cutoffs = *dag->cutoffs;
    bool every_value = cutoffs.max_value < INFINITE_VALUE;
    DagLayer *next = &dag->next;
    int count = 0;
    int64_t work = 1;

    for (int at = last_arc; at >= 0; at = dag->arcs.items[at].sibling) {
        const DagArc *arc = &dag->arcs.items[at];
        int begin = now->start.items[arc->from];
        int end = now->start.items[arc->from + 1];
        int merged = 0;

        RESERVE(dag->arena, next->nodes, (int64_t)next->nodes.count + count + end - begin);
        RESERVE(dag->arena, dag->gathered, count);

        DagNode *first = next->nodes.items + next->nodes.count;
        DagNode *last = first;
        DagNode *old = dag->gathered.items;

        for (int i = 0; i < count; i++)
            old[i] = first[i];
        for (int i = begin; i < end; i++) {
            DagNode node = now->nodes.items[i];

            if (!follow(&cutoffs, &arc->step, value, supply, &node))
                continue;
            while (merged < count && old[merged].value < node.value)
                last = append(first, last, &old[merged++], every_value);
            last = append(first, last, &node, every_value);
        }
        while (merged < count)
            last = append(first, last, &old[merged++], every_value);
        work += end - begin + count / 2;
        count = (int)(last - first);
    }
    next->nodes.count += count;
    host_work(dag->arena->host, NODE_WORK * work);
}

static void keep_turn(Dag *dag, int site, WholeValue value)
{
    const DagLayer *now = &dag->now;
    DagTurn turn = {.site = site, .value = value, .before.n_states = now->n_states};
    DagLayer *kept = &turn.before;
    int n_nodes = dag->watched[site] ? now->start.items[now->n_states] : 0;

    kept->least_excess.items = memcpy(NEW(dag->arena, Weight, now->n_states),
                                      now->least_excess.items, now->n_states * sizeof(Weight));
    if (n_nodes > 0) {
        kept->start.items = ints_copy(dag->arena, now->start.items, now->n_states + 1);
        kept->nodes.items =
            memcpy(NEW(dag->arena, DagNode, n_nodes), now->nodes.items, n_nodes * sizeof(DagNode));
    }
    PUSH(dag->arena, dag->turns, turn);
    host_work(dag->arena->host, now->n_states + n_nodes);
}

static void keep_links(Dag *dag, int state, int settled_as)
{
    DagTurn *turn = &dag->turns.items[dag->turns.count - 1];

    for (int at = dag->last_arc.items[state]; at >= 0; at = dag->arcs.items[at].sibling)
        PUSH(dag->arena, turn->links,
             (DagLink){dag->arcs.items[at].step, dag->arcs.items[at].from, settled_as});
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
        if (dag->watched)
            keep_links(dag, state, n_states);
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

void dag_advance(Dag *dag, int site, WholeValue value, Weight supply)
{
    DagLayer *next = &dag->next;

    RESERVE(dag->arena, next->start, next->n_states + 1);
    next->start.items[0] = 0;
    for (int state = 0; state < next->n_states; state++) {
        gather_nodes(dag, dag->last_arc.items[state], value, supply);
        next->start.items[state + 1] = next->nodes.count;
    }
    if (next->nodes.count > dag->cutoffs->width) {
        if (dag->cutoffs->overflow == OVERFLOW_TIGHTEN)
            dag->cutoffs->budget = overflow_tighten(dag->arena, next->nodes.items,
                                                    next->nodes.count, dag->cutoffs->width);
        else
            overflow_prune(dag->arena->host, next->nodes.items, next->nodes.count,
                           dag->cutoffs->width, dag->cutoffs->grain);
    }
    if (dag->watched)
        keep_turn(dag, site, value);
    settle_layer(dag, site);
    next->n_states = next->keys.count = next->nodes.count = 0;
    dag->arcs.count = dag->last_arc.count = 0;
    clear_table(dag, dag->now.n_states);
}

void dag_trace(Arena *arena, const Dag *dag, int trail, IntVector *sites)
{
    int before = sites->count;

    for (; trail >= 0; trail = dag->trails.items[trail].previous)
        PUSH(arena, *sites, dag->trails.items[trail].site);
    host_work(arena->host, 2 * (int64_t)(sites->count - before));
}

Curve *dag_curve(Arena *arena, const Dag *dag)
{
    Curve *curve = NEW(arena, Curve, 1);
    ListsBuilder sites = {0};
    int count = dag->now.n_states > 0 ? dag->now.start.items[1] : 0;

    *curve = (Curve){.count = count, .points = NEW(arena, CurvePoint, count)};
    for (int point = 0; point < count; point++) {
        const DagNode *node = &dag->now.nodes.items[point];

        curve->points[point] = (CurvePoint){node->value, node->weight, -1};
        dag_trace(arena, dag, node->trail, &sites.items);
        lists_end(arena, &sites);
    }
    curve->sites = lists_built(arena, &sites);
    return curve;
}
