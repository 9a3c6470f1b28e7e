#include "rounds/borders.h"

#include "improve/greedy.h"
#include "rounds/deepen.h"

enum {
    ROOT_STEPS = 200, /* of the shares, before branching */
    NODE_STEPS = 3,
    PATIENCE = 3, /* steps that do not raise the bound, before they are halved */
};

static const double LEAST_STRIDE = 1.0 / 32;

typedef enum NodeState {
    NODE_CLOSED,
    NODE_OPEN,
    NODE_TOO_WIDE,
} NodeState;

typedef struct Brancher {
    Division *division;
    Split *split;
    int width;
    int64_t last_work;
    bool *paying;
    int n_solves;
    /* Of the last solve. */
    Mismatch mismatch;
    Wide weight;
    WholeValue value;
} Brancher;

/* Offers the selection as it is if it can stand, and now and then mends it too. */
static void offer(Brancher *brancher, const IntVector *sites, bool mends)
{
    Division *division = brancher->division;
    const Problem *whole = brancher->split->whole;

    if (mends)
        greedy_finish(whole, division->board, division->record, sites->items, sites->count);
    if (!brancher->mismatch.conflict)
        scoreboard_offer(division->board, whole, sites->items, sites->count, brancher->value,
                         brancher->weight + brancher->mismatch.unpaid);
}

static NodeState solve_zones(Brancher *brancher, bool is_root)
{
    Division *division = brancher->division;
    Split *split = brancher->split;
    Arena *arena = arena_open(division->board->host);
    IntVector sites = {0};

    split_refresh(split, division->regions, division->prices);

    Found found =
        deepen_zones(arena, division, brancher->width, is_root, &sites, &brancher->weight);

    for (int i = 0; i < sites.count; i++)
        sites.items[i] = split->number[sites.items[i]];
    if (found == FOUND_TOO_WIDE)
        greedy_finish(split->whole, division->board, division->record, sites.items, sites.count);
    if (found == FOUND_BEST) {
        brancher->mismatch = split_compare(split, &sites, brancher->paying);
        brancher->value = problem_sum(split->whole, sites.items, sites.count);
        brancher->n_solves++;
        offer(brancher, &sites,
              brancher->mismatch.site >= 0 && (brancher->n_solves & (brancher->n_solves - 1)) == 0);
    }
    arena_close(arena);
    if (found == FOUND_TOO_WIDE)
        return NODE_TOO_WIDE;

    Threshold wanted = scoreboard_threshold(division->board, division->record);

    return found == FOUND_BEST && brancher->value >= wanted.least_value &&
                   brancher->weight <= wanted.most_weight
               ? NODE_OPEN
               : NODE_CLOSED;
}

/* How far the last selection is from being unwanted. */
static double slack_of(const Brancher *brancher)
{
    const Division *division = brancher->division;
    Threshold wanted = scoreboard_threshold(division->board, division->record);
    Wide slack = wanted.most_weight - brancher->weight + division->board->scale.unit;

    return (double)(seeks_least_weight(division->record)
                        ? slack
                        : slack +
                              credit(division->prices.goal, brancher->value - wanted.least_value));
}

/* Polyak's step: enough to make the last selection unwanted, times the stride. */
static void move_shares(Brancher *brancher, double stride)
{
    split_reshare(brancher->split, brancher->paying,
                  fmin(stride * slack_of(brancher) / (double)brancher->mismatch.unpaid, 1));
}

static bool out_of_work(const Brancher *brancher)
{
    return brancher->division->board->host->work > brancher->last_work;
}

/* What the zones rule out under any shares is out for good. */
static void drop_hopeless(Brancher *brancher)
{
    Division *division = brancher->division;
    const Problem *whole = brancher->split->whole;
    Arena *scratch = arena_open(whole->host);
    bool *open = NEW_ZEROED(scratch, bool, whole->instance->n_sites);
    Weight gap = division_gap(division);

    for (int i = 0; i < division->n_regions && gap >= 0; i++)
        region_mark_open(division->regions[i], gap, open);
    for (int site = 0; site < whole->n_sites && gap >= 0; site++)
        if (!open[whole->origin[site]] && brancher->split->bars[site] == 0)
            split_rule_out(brancher->split, site);
    arena_close(scratch);
}

/* Leaves the shares that gave the best bound. */
static NodeState tune_root(Arena *arena, Brancher *brancher)
{
    const Problem *apart = brancher->split->apart;
    Weight *best_shares = NEW(arena, Weight, apart->n_atoms);
    Wide best = 0;
    double stride = 1;

    for (int step = 0, n_idle = 0; step < ROOT_STEPS && stride >= LEAST_STRIDE; step++) {
        NodeState state = solve_zones(brancher, true);
        bool for_value = !seeks_least_weight(brancher->division->record);
        Wide bound = brancher->weight -
                     (for_value ? credit(brancher->division->prices.goal, brancher->value) : 0);

        if (state == NODE_CLOSED || (state == NODE_TOO_WIDE && step == 0))
            return state;
        if (state == NODE_OPEN && (step == 0 || bound > best)) {
            best = bound;
            n_idle = 0;
            memcpy(best_shares, apart->weight, (size_t)apart->n_atoms * sizeof(Weight));
        } else if (++n_idle == PATIENCE) {
            stride /= 2;
            n_idle = 0;
        }
        if (state == NODE_TOO_WIDE || brancher->mismatch.unpaid == 0 || out_of_work(brancher))
            break;
        if ((step & (step + 1)) == 0)
            drop_hopeless(brancher);
        move_shares(brancher, stride);
    }
    split_restore(brancher->split, best_shares);
    return NODE_OPEN;
}

static NodeState solve_node(Brancher *brancher)
{
    NodeState state = solve_zones(brancher, false);

    for (int step = 1; step < NODE_STEPS && state == NODE_OPEN && !brancher->mismatch.conflict;
         step++) {
        move_shares(brancher, 1);
        state = solve_zones(brancher, false);
    }
    return state;
}

/* Depth first, and each site in before out. Returns whether it has seen all. */
static bool branch(Brancher *brancher)
{
    Split *split = brancher->split;

    while (!out_of_work(brancher) && !division_settled(brancher->division)) {
        NodeState state = solve_node(brancher);

        if (state == NODE_TOO_WIDE)
            return false;
        if (state == NODE_OPEN) {
            split_push(split, brancher->mismatch.site, FATE_IN);
            continue;
        }

        Decision last = {.fate = FATE_OUT};

        while (last.fate == FATE_OUT && split->n_decisions > 0)
            last = split_pop(split);
        if (last.fate == FATE_OUT)
            return true;
        split_push(split, last.site, FATE_OUT);
    }
    return false;
}

/*
 * Where sites conflict across a border, the zones' selections seldom stand as they are. So first
 * the borders keep only the sites of the best selection, which leaves no such conflict.
 */
static void improve_within_borders(Arena *arena, Brancher *brancher)
{
    Split *split = brancher->split;
    const Problem *whole = split->whole;
    const Record *record = brancher->division->record;
    IntVector best = problem_sites_from(arena, whole, record->sites, record->count);
    bool *stays = NEW_ZEROED(arena, bool, whole->n_sites);

    for (int i = 0; i < best.count; i++)
        stays[best.items[i]] = true;
    for (int site = 0; site < whole->n_sites; site++) {
        bool crosses = false;

        for (int at = stays[site] ? -1 : conflict_index_find(split->conflicts, site) - 1; at >= 0;
             at--)
            crosses |=
                problem_zone(whole, split->conflicts->found[at]) != problem_zone(whole, site);
        if (crosses)
            split_push(split, site, FATE_OUT);
    }
    if (split->n_decisions > 0)
        solve_node(brancher);
    split_undo(split);
}

void borders_search(Division *division, int width, int64_t work)
{
    ASSERT(division->split && !division->is_relaxed);

    Arena *arena = arena_open(division->board->host);
    Split *split = division->split;
    Brancher brancher = {.division = division,
                         .split = split,
                         .width = width,
                         .last_work = arena->host->work + work,
                         .paying = NEW(arena, bool, split->apart->n_atoms)};

    split_undo(split);
    if (split->conflicts)
        improve_within_borders(arena, &brancher);

    NodeState state = tune_root(arena, &brancher);

    if (state == NODE_CLOSED || (state == NODE_OPEN && branch(&brancher)))
        scoreboard_prove_settled(division->board, division->record);
    if (division->board->wording)
        host_report(arena->host, "solved the zones apart %d times, width %d", brancher.n_solves,
                    width);
    split_undo(split);
    if (!division_settled(division))
        split_refresh(split, division->regions, division->prices);
    arena_close(arena);
}
