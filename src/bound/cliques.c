#include "bound/cliques.h"

enum {
    MAX_LEADERS = 40,
};

void grower_begin(Grower *grower, const int *sites, int count)
{
    ASSERT(count > 0 && grower->shares->problem->spacing);

    const Problem *problem = grower->shares->problem;
    const Vessel *vessels = grower->shares->vessels;
    double least = -INFINITY;
    int n_leaders = 0;
    int64_t work = 4 * (int64_t)count;

    RESERVE(grower->arena, grower->candidates, count);

    Candidate *candidates = grower->candidates.items;

    for (int i = 0; i < count; i++)
        least = GREATER(least, vessels[sites[i]].pull);
    least = LESSER(least, 0) - 0.05;
    for (int i = 0; i < count; i++) {
        int origin = problem->origin[sites[i]];
        Candidate candidate = {problem->spacing->centroid[origin], vessels[sites[i]].pull, sites[i],
                               origin, false};
        int place = i;

        if (candidate.pull > least || (candidate.pull == least && n_leaders == 0)) {
            n_leaders += n_leaders < MAX_LEADERS;
            if (place >= n_leaders)
                candidates[place] = candidates[n_leaders - 1];
            for (place = n_leaders - 1; place > 0 && candidates[place - 1].pull < candidate.pull;
                 place--) {
                candidates[place] = candidates[place - 1];
                work += 2;
            }
        }
        candidates[place] = candidate;
        if (n_leaders == MAX_LEADERS)
            least = candidates[n_leaders - 1].pull;
    }
    grower->candidates.count = count;
    grower->n_leaders = n_leaders;
    host_work(problem->host, work);
}

static inline void grow(Grower *grower, int first, int end)
{
    const Spacing *spacing = grower->shares->problem->spacing;
    const Candidate *candidates = grower->candidates.items;
    int64_t n_tests = 0;

    for (int place = first; place < end && grower->size < MAX_CLIQUE; place++) {
        const Candidate *next = &candidates[place];
        int met = 0;

        while (met < grower->size && grower->places[met] != place &&
               spacing_conflict_at(spacing, next->origin, next->at,
                                   candidates[grower->places[met]].origin,
                                   candidates[grower->places[met]].at))
            met++;
        if (met == grower->size)
            grower->places[grower->size++] = place;
        n_tests += met + 1;
    }
    grower->shares->problem->host->work += 2 * n_tests;
}

double grower_lead(Grower *grower, int seed, int second)
{
    ASSERT(seed >= 0 && seed < grower->n_leaders);

    const Candidate *candidates = grower->candidates.items;
    double load = 0;

    grower->size = 1;
    grower->places[0] = seed;
    if (second >= 0)
        grow(grower, second, second + 1);
    grow(grower, 0, grower->n_leaders);
    for (int i = 0; i < grower->size; i++)
        load += GREATER(candidates[grower->places[i]].pull, 0);
    return load > 0 ? load : candidates[seed].pull;
}

void grower_widen(Grower *grower)
{
    grow(grower, grower->n_leaders, grower->candidates.count);
    for (int i = 0; i < grower->size; i++)
        grower->candidates.items[grower->places[i]].is_served = true;
}
