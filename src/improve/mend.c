#include "improve/mend.h"

/* Returns whether the goal is met. */
static bool add_cheapest(Arena *arena, Selection *selection, int zone, const Goal *goal,
                         IntVector *added)
{
    for (;;) {
        bool is_needed = selection->n_short > 0 || selection->value < goal->target;
        int site = selection_cheapest(selection, selection->n_short > 0 ? zone : NO_ZONE);

        if (site < 0 || (goal->objective == LEAST_WEIGHT
                             ? !is_needed
                             : selection->weight + selection->marginal[site] > goal->max_weight))
            return !is_needed;
        selection_add(selection, site);
        PUSH(arena, *added, site);
    }
}

Mended mend_without(Arena *arena, Selection *selection, int site, const Goal *goal)
{
    ASSERT(selection->place[site] >= 0);

    const Problem *problem = selection->problem;
    IntVector added = {0};

    selection_drop(selection, site);
    selection_hold(selection, site, 1);

    bool is_met = add_cheapest(arena, selection, problem_zone(problem, site), goal, &added);
    Mended mended = {selection->value, (Weight)selection->weight, added};

    for (int at = 0; at < added.count; at++) {
        selection_drop(selection, added.items[at]);
        added.items[at] = problem->origin[added.items[at]];
    }
    selection_hold(selection, site, -1);
    selection_add(selection, site);
    return is_met ? mended : (Mended){.value = -1, .weight = INFINITE_WEIGHT};
}
