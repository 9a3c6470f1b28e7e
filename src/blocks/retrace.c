/*
 * The backward sweep is a DAG too, whose keys are the forward states' numbers. Its nodes hold the
 * least excess of a whole path through them, so they die as early as the forward ones did.
 */
#include "blocks/retrace.h"

#include "base/sort.h"

typedef struct Path {
    WholeValue value;
    Weight weight;
    int forward_trail, backward_trail;
} Path;

typedef VECTOR(Path) Paths;

typedef struct Retracer {
    Arena *turn_arena;
    const Dag *forward;
    Dag *backward;
    const DagTurn *turn;
    const DagLayer *after;
    int *twin; /* of each forward state after the turn, in the backward DAG; or -1 */
} Retracer;

/* Keeps the paths that no other beats, by value, descending. */
static void keep_best(Arena *arena, Paths *paths)
{
    Keyed *order = NEW(arena, Keyed, paths->count);
    Paths best = {0};

    for (int i = 0; i < paths->count; i++)
        order[i] = (Keyed){(uint64_t)(INFINITE_VALUE - paths->items[i].value), i};
    sort_keyed(arena->host, order, paths->count);
    for (int i = 0; i < paths->count; i++) {
        const Path *path = &paths->items[order[i].item];

        if (best.count > 0 && best.items[best.count - 1].weight <= path->weight)
            continue;
        best.count -= best.count > 0 && best.items[best.count - 1].value == path->value;
        PUSH(arena, best, *path);
    }
    arena_free(arena, order);
    arena_free(arena, paths->items);
    *paths = best;
}

static void add_paths(const Retracer *retracer, const DagLink *link, Paths *paths)
{
    const DagLayer *before = &retracer->turn->before;
    const DagLayer *behind = &retracer->backward->now;
    int twin = retracer->twin[link->to];
    int first = behind->start.items[twin];
    int end = behind->start.items[twin + 1];

    for (int i = before->start.items[link->from]; i < before->start.items[link->from + 1]; i++) {
        const DagNode *head = &before->nodes.items[i];
        Weight left = retracer->backward->cutoffs->budget - head->excess - link->step.excess +
                      retracer->after->least_excess.items[link->to];

        for (const DagNode *tail = behind->nodes.items + first; tail < behind->nodes.items + end;
             tail++)
            if (tail->excess <= left)
                PUSH(retracer->turn_arena, *paths,
                     (Path){head->value + tail->value, head->weight + tail->weight, head->trail,
                            tail->trail});
        host_work(retracer->turn_arena->host, 2 + end - first);
    }
}

static const Curve *curve_of_skips(const Retracer *retracer)
{
    Arena *arena = retracer->turn_arena;
    const DagTurn *turn = retracer->turn;
    Curve *curve = NEW(arena, Curve, 1);
    ListsBuilder sites = {0};
    Paths paths = {0};

    for (int i = 0, n_best = 0; i < turn->links.count; i++) {
        if (!turn->links.items[i].step.takes && retracer->twin[turn->links.items[i].to] >= 0)
            add_paths(retracer, &turn->links.items[i], &paths);
        if (paths.count / 2 > n_best + retracer->backward->cutoffs->width) {
            keep_best(arena, &paths);
            n_best = paths.count;
        }
    }
    if (paths.count > 0)
        keep_best(arena, &paths);
    *curve = (Curve){.count = paths.count, .points = NEW(arena, CurvePoint, paths.count)};
    for (int point = 0; point < paths.count; point++) {
        const Path *path = &paths.items[paths.count - 1 - point];

        curve->points[point] = (CurvePoint){path->value, path->weight, -1};
        dag_trace(arena, retracer->forward, path->forward_trail, &sites.items);
        dag_trace(arena, retracer->backward, path->backward_trail, &sites.items);
        lists_end(arena, &sites);
    }
    curve->sites = lists_built(arena, &sites);
    return curve;
}

static void step_back(const Retracer *retracer)
{
    const DagTurn *turn = retracer->turn;
    Dag *backward = retracer->backward;

    for (int i = 0; i < turn->links.count; i++) {
        const DagLink *link = &turn->links.items[i];
        int twin = retracer->twin[link->to];
        DagStep step = link->step;

        step.excess += turn->before.least_excess.items[link->from] -
                       retracer->after->least_excess.items[link->to];
        backward->draft[0] = (uint64_t)link->from;
        if (twin >= 0 && dag_admits(backward, twin, &step))
            dag_add_arc(backward, twin, &step);
    }
    host_work(backward->arena->host, turn->links.count);
    dag_advance(backward, turn->site, turn->value, 0);
}

void retrace(const Dag *forward, AbsenceVisitor visitor)
{
    if (forward->now.n_states == 0)
        return;

    Arena *arena = arena_open(forward->arena->host);
    Cutoffs cutoffs = *forward->cutoffs;
    Dag *backward = dag_create(arena, &cutoffs, 1);
    Retracer retracer = {.turn_arena = arena_open(arena->host),
                         .forward = forward,
                         .backward = backward,
                         .after = &forward->now};

    backward->now.nodes.items->excess = backward->now.least_excess.items[0] =
        forward->now.least_excess.items[0];
    for (int i = forward->turns.count - 1; i >= 0 && backward->now.n_states > 0; i--) {
        retracer.turn = &forward->turns.items[i];
        retracer.twin = ints_filled(retracer.turn_arena, -1, retracer.after->n_states);
        for (int state = 0; state < backward->now.n_states; state++)
            retracer.twin[*dag_key(backward, state)] = state;
        if (retracer.turn->before.nodes.items)
            visitor.visit(visitor.context, retracer.turn->site, curve_of_skips(&retracer),
                          cutoffs.budget);
        step_back(&retracer);
        retracer.after = &retracer.turn->before;
        arena_clear(retracer.turn_arena);
    }
    arena_close(retracer.turn_arena);
    arena_close(arena);
}
