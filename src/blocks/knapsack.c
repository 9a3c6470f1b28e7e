#include "blocks/knapsack.h"

static bool within_cutoffs(const Curve *curve, int count, const Cutoffs *cutoffs)
{
    Weight weight = curve_weight(curve, count);

    return weight <= cutoffs->max_weight &&
           weight - (Wide)cutoffs->price * count - curve->floor <= cutoffs->budget;
}

static const Curve *join(Arena *arena, const Curve *left, const Curve *right,
                         const Cutoffs *cutoffs)
{
    if (left->last < left->first)
        return left;
    if (right->last < right->first)
        return right;

    Curve *curve = NEW(arena, Curve, 1);

    *curve = (Curve){.first = left->first + right->first,
                     .last = LESSER(left->last + right->last, cutoffs->max_count),
                     .floor = left->floor + right->floor,
                     .left = left,
                     .right = right};
    int length = GREATER(curve->last - curve->first + 1, 0);
    Weight *weight = curve->weight = NEW(arena, Weight, length);

    for (int i = 0; i < length; i++)
        weight[i] = INFINITE_WEIGHT;
    for (int i = 0; i <= left->last - left->first && i < length; i++) {
        int reach = LESSER(right->last - right->first + 1, length - i);

        for (int j = 0; j < reach; j++)
            weight[i + j] = LESSER(weight[i + j], left->weight[i] + right->weight[j]);
        host_work(arena->host, 1 + reach / 2);
    }
    while (curve->last >= curve->first && !within_cutoffs(curve, curve->last, cutoffs))
        curve->last--;
    while (curve->last >= curve->first && !within_cutoffs(curve, curve->first, cutoffs)) {
        curve->first++;
        curve->weight++;
    }
    return curve;
}

const Curve *knapsack_join(Arena *arena, const Curve **curves, int count, const Cutoffs *cutoffs)
{
    if (count == 0) {
        Curve *nothing = NEW_ZEROED(arena, Curve, 1);

        nothing->weight = NEW_ZEROED(arena, Weight, 1);
        nothing->sites = (Lists){1, NEW_ZEROED(arena, int, 2), NULL};
        return nothing;
    }
    for (; count > 1; count = (count + 1) / 2)
        for (int i = 0; i < count; i += 2)
            curves[i / 2] =
                i + 1 < count ? join(arena, curves[i], curves[i + 1], cutoffs) : curves[i];
    return curves[0];
}

/* The depth is the logarithm of the number of curves, so at most 31. */
/* NOLINTNEXTLINE(misc-no-recursion) */
void curve_sites(Arena *arena, const Curve *curve, int count, IntVector *sites)
{
    if (!curve->left) {
        FOR_EACH (site, curve->sites, count - curve->first)
            PUSH(arena, *sites, site);
        return;
    }

    int most = LESSER(curve->left->last, count - curve->right->first);
    int share = most;

    while (curve_weight(curve->left, share) + curve_weight(curve->right, count - share) !=
           curve_weight(curve, count))
        share--;
    host_work(arena->host, 4 + most - share);
    curve_sites(arena, curve->left, share, sites);
    curve_sites(arena, curve->right, count - share, sites);
}
