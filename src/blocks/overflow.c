#include "blocks/overflow.h"

#include "base/sort.h"

/* The value that sorting would put at `place`. Reorders the values. */
static Weight select_value(Host *host, Weight *values, int count, int place)
{
    int low = 0;
    int high = count - 1;

    for (uint64_t dice = 1; low < high;) {
        dice = hash_step(dice, (uint64_t)high);

        Weight pivot = values[low + (int)((dice >> 32) % (uint64_t)(high - low + 1))];
        int up = low;
        int down = high;

        while (up <= down) {
            while (values[up] < pivot)
                up++;
            while (values[down] > pivot)
                down--;
            if (up <= down) {
                Weight swapped = values[up];

                values[up++] = values[down];
                values[down--] = swapped;
            }
        }
        host_work(host, 2 * (int64_t)(high - low));
        if (place <= down)
            high = down;
        else if (place >= up)
            low = up;
        else
            break;
    }
    return values[place];
}

Weight overflow_tighten(Arena *arena, const DagNode *nodes, int count, int width)
{
    Weight *excess = NEW(arena, Weight, count);

    for (int i = 0; i < count; i++)
        excess[i] = nodes[i].excess;

    Weight budget = select_value(arena->host, excess, count, width) - 1;

    arena_free(arena, excess);
    return budget;
}

/* The most nodes that every step of value may keep, given that some steps have fewer. */
static int fair_share(const Lists *by_step, int width)
{
    int low = 1;
    int high = width;

    while (low < high) {
        int share = low + (high - low + 1) / 2;
        int64_t kept = 0;

        for (int step = 0; step < by_step->count; step++)
            kept += LESSER(share, list_size(by_step, step));
        if (kept <= width)
            low = share;
        else
            high = share - 1;
    }
    return low;
}

void overflow_prune(Host *host, DagNode *nodes, int n_nodes, int width, WholeValue grain)
{
    Arena *scratch = arena_open(host);
    int *steps = NEW(scratch, int, n_nodes);
    Weight *excess = NEW(scratch, Weight, n_nodes);
    int n_steps = 0;

    for (int i = 0; i < n_nodes; i++) {
        steps[i] = (int)(nodes[i].value / grain);
        n_steps = GREATER(n_steps, steps[i] + 1);
    }

    Lists by_step = lists_by_label(scratch, steps, n_nodes, n_steps);
    int share = fair_share(&by_step, width);

    host_work(host, 8 * (int64_t)n_steps);
    for (int step = 0; step < n_steps; step++) {
        int size = 0;
        int ties_kept = share;

        if (list_size(&by_step, step) <= share)
            continue;
        FOR_EACH (node, by_step, step)
            excess[size++] = nodes[node].excess;

        Weight worst = select_value(host, excess, size, share - 1);

        for (int i = 0; i < size; i++)
            ties_kept -= excess[i] < worst;
        FOR_EACH (node, by_step, step)
            if (nodes[node].excess > worst || (nodes[node].excess == worst && ties_kept-- <= 0))
                nodes[node].excess = INFINITE_WEIGHT;
    }
    arena_close(scratch);
}
