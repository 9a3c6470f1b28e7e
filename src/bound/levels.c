#include "bound/levels.h"

#include "base/sort.h"
#include "bound/flow.h"
#include "bound/revision.h"

enum {
    MAX_PASSES = 12,
};

void levels_estimate(const Problem *problem, int64_t work, Level *levels)
{
    Arena *arena = arena_open(problem->host);
    int64_t end = arena->host->work + work;
    Shares shares = {problem, NEW(arena, Vessel, problem->n_sites),
                     .pools.start = NEW_ZEROED(arena, int, (int64_t)problem->n_atoms + 1)};
    PoolTable spare = {.start = NEW_ZEROED(arena, int, (int64_t)problem->n_atoms + 1)};
    Grower grower = {.arena = arena, .shares = &shares};

    ASSERT(!problem->spacing);
    RESERVE(arena, shares.pools.pools, 1);
    for (int site = 0; site < problem->n_sites; site++)
        shares.vessels[site] = (Vessel){0, 1 / (double)problem_value(problem, site), 0};
    for (int pass = 0; pass == 0 || (pass < MAX_PASSES && arena->host->work < end &&
                                     !arena->host->poll(arena->host));
         pass++) {
        PoolTable old = shares.pools;

        revise_pools(arena, &shares, &grower, pass, &spare);
        shares.pools = spare;
        spare = old;
    }
    for (int site = 0; site < problem->n_sites; site++) {
        double alone = (double)problem->own[site] / (double)problem_value(problem, site);

        levels[site] = (Level){0, alone, LESSER(GREATER(-shares.vessels[site].pull, 0), alone)};
    }
    arena_close(arena);
}

/* Sites whose levels lie in one range, without the atoms of those below it. */
typedef struct Band {
    Arena *arena;
    const Problem *problem;
    int *number;      /* of each site in the whole problem */
    bool is_lopsided; /* its middle estimate did not part it */
} Band;

typedef VECTOR(Band) Bands;

static double middle_estimate(const Band *band, const Level *levels)
{
    int n = band->problem->n_sites;
    Keyed *entries = NEW(band->arena, Keyed, n);

    for (int site = 0; site < n; site++)
        entries[site] =
            (Keyed){key_of_double(levels[band->number[site]].estimate) >> 40, band->number[site]};
    sort_keyed(band->arena->host, entries, n);
    return levels[entries[n / 2].item].estimate;
}

/* Narrows each bracket to a range, and returns whether all are precise. */
static bool hold(const Band *band, const IntVector *sites, double low, double high, Level *levels)
{
    bool is_precise = true;

    for (int i = 0; i < sites->count; i++) {
        Level *level = &levels[band->number[sites->items[i]]];

        level->high = LESSER(level->high, high);
        level->low = LESSER(GREATER(level->low, low), level->high);
        level->estimate = LESSER(GREATER(level->estimate, level->low), level->high);
        is_precise &= level_is_precise(level);
    }
    return is_precise;
}

static void push_part(Arena *arena, Bands *bands, const Band *band, const IntVector *sites,
                      const bool *covered)
{
    Band part = {.arena = arena_open(arena->host),
                 .is_lopsided = sites->count > band->problem->n_sites / 8 * 7};

    part.problem = problem_restrict(part.arena, band->problem, sites->items, sites->count, covered);
    part.number = NEW(part.arena, int, sites->count);
    for (int i = 0; i < sites->count; i++)
        part.number[i] = band->number[sites->items[i]];
    PUSH(arena, *bands, part);
}

static void split(Arena *arena, Bands *bands, const Band *band, Level *levels)
{
    const Problem *problem = band->problem;
    double mean =
        (double)problem_total(problem) / (double)problem_sum(problem, NULL, problem->n_sites);
    /* A little above the mean, a cut that takes all shows that every level is about the mean. */
    Price price = price_of(band->is_lopsided ? mean * (1 + 0x1p-30) + 0x1p-30
                                             : middle_estimate(band, levels));
    IntVector inner = flow_maximum(band->arena, problem, (Prices){price, NULL})->cut;
    IntVector outer = {0};
    bool *covered = NEW_ZEROED(band->arena, bool, problem->n_atoms);

    for (int site = 0, next = 0; site < problem->n_sites; site++) {
        if (next < inner.count && inner.items[next] == site)
            next++;
        else
            PUSH(band->arena, outer, site);
    }
    if (band->is_lopsided && (outer.count == 0 || inner.count == 0)) {
        hold(band, outer.count > 0 ? &outer : &inner, mean, mean, levels);
        return;
    }
    problem_cover(problem, inner.items, inner.count, covered);
    if (!hold(band, &outer, price.real, INFINITY, levels))
        push_part(arena, bands, band, &outer, covered);
    if (!hold(band, &inner, 0, price.real, levels))
        push_part(arena, bands, band, &inner, NULL);
}

void levels_prove(const Problem *problem, Level *levels)
{
    Arena *arena = arena_open(problem->host);
    Bands bands = {0};

    if (problem->n_sites > 0)
        PUSH(arena, bands,
             (Band){arena_open(arena->host), problem, ints_ascending(arena, problem->n_sites),
                    false});
    while (bands.count > 0) {
        Band band = bands.items[--bands.count];

        split(arena, &bands, &band, levels);
        arena_close(band.arena);
    }
    arena_close(arena);
}
