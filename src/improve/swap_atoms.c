#include "improve/swap_atoms.h"

#include "base/dice.h"

enum {
    TENURE = 4,
    PATIENCE = 2000, /* moves, the last few of which are at random */
};

typedef struct Swapper {
    const Problem *problem;
    Dice dice;
    int64_t now;
    int64_t *free_at; /* when each atom may move again */
    bool *covered;
    int n_covered;
    int *n_missing, *missing; /* each site's atoms that are not covered, and their numbers XORed */
    WholeValue *stake;        /* what covering an atom would free, or uncovering it lose */
    WholeValue value;
    Wide weight;
} Swapper;

/* A site is at stake at all its atoms if none is missing, and else at the one if only that is. */
static inline void count_stake(Swapper *swapper, int site, int change)
{
    const Problem *problem = swapper->problem;
    WholeValue value = change * problem_value(problem, site);

    if (swapper->n_missing[site] == 1)
        swapper->stake[swapper->missing[site]] += value;
    if (swapper->n_missing[site] > 0)
        return;
    swapper->value += value;
    FOR_EACH (atom, problem->atoms_of, site)
        swapper->stake[atom] += value;
    problem->host->work += list_size(&problem->atoms_of, site);
}

static void flip(Swapper *swapper, int atom)
{
    const Problem *problem = swapper->problem;
    int change = swapper->covered[atom] ? -1 : 1;

    swapper->covered[atom] = change > 0;
    swapper->n_covered += change;
    swapper->weight += (Wide)change * problem->weight[atom];
    swapper->free_at[atom] =
        swapper->now + 1 + dice_below(&swapper->dice, change > 0 ? TENURE : 3 * TENURE);
    FOR_EACH (site, problem->sites_of, atom) {
        count_stake(swapper, site, -1);
        swapper->n_missing[site] -= change;
        swapper->missing[site] ^= atom;
        count_stake(swapper, site, 1);
    }
    host_work(problem->host, 3 * (int64_t)list_size(&problem->sites_of, atom));
}

/* The best atom to cover or to uncover; one that has moved lately only if there is no other. */
static int best_atom(Swapper *swapper, bool to_cover)
{
    const Problem *problem = swapper->problem;
    double best_score = -INFINITY;
    int best = -1;

    for (int i = 0, atom = dice_below(&swapper->dice, problem->n_atoms); i < problem->n_atoms;
         i++, atom = atom + 1 < problem->n_atoms ? atom + 1 : 0) {
        double score =
            (double)swapper->stake[atom] / (double)problem->weight[atom] * (to_cover ? 1 : -1);

        if (swapper->covered[atom] == to_cover)
            continue;
        score = swapper->free_at[atom] > swapper->now ? -(double)INFINITE_VALUE : score;
        if (score > best_score) {
            best_score = score;
            best = atom;
        }
    }
    host_work(problem->host, 8 + 2 * (int64_t)problem->n_atoms);
    return best;
}

static void offer(const Swapper *swapper, Scoreboard *board, int *sites)
{
    const Problem *problem = swapper->problem;
    int count = 0;

    if (!scoreboard_improves(board, swapper->value, swapper->weight))
        return;
    for (int site = 0; site < problem->n_sites; site++)
        if (swapper->n_missing[site] == 0)
            sites[count++] = site;
    scoreboard_offer(board, problem, sites, count, swapper->value,
                     problem_union(problem, sites, count));
}

void swap_atoms(const Problem *problem, Scoreboard *board, const Record *record, int64_t work)
{
    ASSERT(!problem->spacing && problem->valuation->zones.count == 1);

    Host *host = problem->host;
    Arena *arena = arena_open(host);
    IntVector start = problem_sites_from(arena, problem, record->sites, record->count);
    int *sites = NEW(arena, int, problem->n_sites);
    Swapper swapper = {.problem = problem,
                       .dice = {(uint64_t)work},
                       .free_at = NEW_ZEROED(arena, int64_t, problem->n_atoms),
                       .covered = NEW_ZEROED(arena, bool, problem->n_atoms),
                       .n_missing = NEW(arena, int, problem->n_sites),
                       .missing = NEW_ZEROED(arena, int, problem->n_sites),
                       .stake = NEW_ZEROED(arena, WholeValue, problem->n_atoms)};

    for (int site = 0; site < problem->n_sites; site++) {
        swapper.n_missing[site] = list_size(&problem->atoms_of, site);
        FOR_EACH (atom, problem->atoms_of, site)
            swapper.missing[site] ^= atom;
        count_stake(&swapper, site, 1);
    }
    for (int i = 0; i < start.count; i++)
        FOR_EACH (atom, problem->atoms_of, start.items[i])
            if (!swapper.covered[atom])
                flip(&swapper, atom);
    for (int64_t end = host->work + work; host->work < end && !scoreboard_settled(board, record);
         swapper.now++) {
        bool shakes = swapper.now % PATIENCE >= PATIENCE - LESSER(swapper.n_covered, PATIENCE / 8);
        int atom = shakes ? dice_below(&swapper.dice, problem->n_atoms) : best_atom(&swapper, true);

        if (atom >= 0 && !swapper.covered[atom]) {
            flip(&swapper, atom);
            swapper.free_at[atom] += shakes ? swapper.n_covered / 2 : 0;
        }
        while (swapper.weight > scoreboard_threshold(board, record).most_weight &&
               swapper.n_covered > 0)
            flip(&swapper, best_atom(&swapper, false));
        offer(&swapper, board, sites);
        host_work(host, 16);
    }
    arena_close(arena);
}
