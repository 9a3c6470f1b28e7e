#include "improve/mend.h"

/* For the minimum of a zone, or with NO_ZONE for the goal. */
static void add_cheapest(Arena *arena, Selection *selection, int zone, const Goal *goal,
                         IntVector *added)
{
    bool for_value = goal->objective != LEAST_WEIGHT;

    while (zone != NO_ZONE ? selection_is_short(selection, zone)
                           : for_value || selection->value < goal->target) {
        int site = selection_cheapest(selection, zone);

        if (site < 0 ||
            (for_value && selection->weight + selection->marginal[site] > goal->max_weight))
            return;
        selection_add(selection, site);
        PUSH(arena, *added, site);
    }
}

Mended mend_without(Arena *arena, Selection *selection, const int *sites, int count,
                    const Goal *goal)
{
    const Problem *problem = selection->problem;
    IntVector added = {0};
    IntVector dropped = {0};

    for (int i = 0; i < count; i++) {
        if (selection->place[sites[i]] >= 0) {
            selection_drop(selection, sites[i]);
            PUSH(arena, dropped, sites[i]);
        }
        selection_hold(selection, sites[i], 1);
    }
    for (int i = 0; i < dropped.count; i++)
        add_cheapest(arena, selection, problem_zone(problem, dropped.items[i]), goal, &added);
    if (selection->n_short == 0)
        add_cheapest(arena, selection, NO_ZONE, goal, &added);

    bool is_met = selection->n_short == 0 && selection->value >= goal->target;
    Mended mended = {selection->value, (Weight)selection->weight, added};

    for (int at = 0; at < added.count; at++) {
        selection_drop(selection, added.items[at]);
        added.items[at] = problem->origin[added.items[at]];
    }
    for (int i = 0; i < count; i++)
        selection_hold(selection, sites[i], -1);
    for (int i = 0; i < dropped.count; i++)
        selection_add(selection, dropped.items[i]);
    arena_free(arena, dropped.items);
    return is_met ? mended : (Mended){.value = -1, .weight = INFINITE_WEIGHT};
}
