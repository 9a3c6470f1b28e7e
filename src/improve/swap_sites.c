#include "improve/swap_sites.h"

#include "base/dice.h"
#include "improve/selection.h"

enum {
    MAX_LEAVING = 96, /* chosen sites that one move looks at */
    MAX_ENTERING = 512,
    PATIENCE = 300, /* moves without a better selection, before a new start */
    TENURE = 4,
};

typedef struct Move {
    int leaving, entering; /* or -1 */
    WholeValue value;
    Weight weight;
} Move;

typedef struct Swapper {
    Selection *selection;
    Dice dice;
    int64_t now;
    int64_t *free_at; /* when each site may move again */
    Weight *shared;   /* of each site's atoms, what the leaving one alone covers */
    IntVector entering;
    Weight max_weight;
    WholeValue best; /* since the last start */
    double toll;     /* the value that a unit of weight is worth, drawn anew at each start */
    Move move;
    double score;
} Swapper;

static inline double score_of(const Swapper *swapper, const Move *move)
{
    return (double)move->value - swapper->toll * (double)move->weight;
}

static inline void consider(Swapper *swapper, Move move)
{
    const Selection *selection = swapper->selection;
    const Problem *problem = selection->problem;

    if (move.weight > swapper->max_weight || score_of(swapper, &move) <= swapper->score)
        return;
    if (move.value <= swapper->best &&
        ((move.leaving >= 0 && swapper->free_at[move.leaving] > swapper->now) ||
         (move.entering >= 0 && swapper->free_at[move.entering] > swapper->now)))
        return;
    if (selection->zones->count > 1) {
        bool same_zone =
            move.leaving >= 0 && move.entering >= 0 &&
            problem_zone(problem, move.leaving) == problem_zone(problem, move.entering);
        int zone = same_zone ? problem_zone(problem, move.leaving) : 0;
        WholeValue held = selection->zone_value[zone] + move.value - selection->value;

        if (same_zone ? held < selection->zones->range[zone].minimum ||
                            held > selection->zones->range[zone].maximum
                      : (move.leaving >= 0 && !selection_spares(selection, move.leaving)) ||
                            (move.entering >= 0 && !selection_allows(selection, move.entering)))
            return;
    }
    swapper->move = move;
    swapper->score = score_of(swapper, &move);
}

/* Adds (change = 1) or takes back what the site alone covers, to each site over the same atoms. */
static void share_sole_atoms(Swapper *swapper, int site, int change)
{
    const Selection *selection = swapper->selection;
    const Problem *problem = selection->problem;
    int64_t work = list_size(&problem->atoms_of, site);

    FOR_EACH (atom, problem->atoms_of, site) {
        if (selection->depth[atom] > 1)
            continue;
        FOR_EACH (other, problem->sites_of, atom)
            swapper->shared[other] += change * problem->weight[atom];
        work += list_size(&problem->sites_of, atom);
    }
    host_work(problem->host, work / 2);
}

static void consider_leaving(Swapper *swapper, int site)
{
    const Selection *selection = swapper->selection;
    const Problem *problem = selection->problem;
    Move dropped = {site, -1, selection->value - problem_value(problem, site),
                    (Weight)selection->weight - selection->marginal[site]};
    bool is_shared = false;

    consider(swapper, dropped);
    for (int i = 0; i < swapper->entering.count; i++) {
        int other = swapper->entering.items[i];
        Move move = {site, other, dropped.value + problem_value(problem, other),
                     dropped.weight + selection->marginal[other]};

        if (move.weight > swapper->max_weight || score_of(swapper, &move) <= swapper->score)
            continue;
        if (!is_shared)
            share_sole_atoms(swapper, site, 1);
        is_shared = true;
        move.weight += swapper->shared[other];
        consider(swapper, move);
    }
    if (is_shared)
        share_sole_atoms(swapper, site, -1);
    host_work(problem->host, 2 + swapper->entering.count);
}

/* Looks at a stretch of the sites and of the selection, each from a random place on. */
static void find_move(Swapper *swapper)
{
    const Selection *selection = swapper->selection;
    const Problem *problem = selection->problem;
    Weight most_sole = 0;

    swapper->move = (Move){-1, -1, -1, 0};
    swapper->score = -INFINITY;
    swapper->entering.count = 0;
    for (int i = 0; i < selection->count; i++)
        most_sole = GREATER(most_sole, selection->marginal[selection->sites[i]]);
    for (int i = 0, site = dice_below(&swapper->dice, problem->n_sites); i < problem->n_sites;
         i++, site = site + 1 < problem->n_sites ? site + 1 : 0) {
        Weight weight = (Weight)selection->weight + selection->marginal[site];

        if (selection->place[site] >= 0 || selection->bars[site] > 0 ||
            weight - most_sole > swapper->max_weight)
            continue;
        consider(swapper,
                 (Move){-1, site, selection->value + problem_value(problem, site), weight});
        if (swapper->entering.count < MAX_ENTERING)
            swapper->entering.items[swapper->entering.count++] = site;
    }
    for (int i = 0, first = dice_below(&swapper->dice, GREATER(selection->count, 1));
         i < LESSER(selection->count, MAX_LEAVING); i++)
        consider_leaving(swapper, selection->sites[(first + i) % selection->count]);
    host_work(problem->host, 8 + 2 * (int64_t)problem->n_sites);
}

static void drop_any(Swapper *swapper)
{
    Selection *selection = swapper->selection;
    int site = selection->sites[dice_below(&swapper->dice, selection->count)];

    if (selection_spares(selection, site)) {
        selection_drop(selection, site);
        swapper->free_at[site] = swapper->now + TENURE + dice_below(&swapper->dice, 4 * TENURE);
    }
    host_work(selection->problem->host, 8);
}

/* Drops some of the sites and takes a few at random. */
static void shake(Swapper *swapper)
{
    Selection *selection = swapper->selection;

    for (int i = dice_below(&swapper->dice, 2 * LESSER(selection->count, MAX_LEAVING) + 1);
         i > 0 && selection->count > 0; i--)
        drop_any(swapper);
    for (int i = 0; i < TENURE; i++) {
        int site = dice_below(&swapper->dice, selection->problem->n_sites);

        if (selection_allows(selection, site) &&
            selection->weight + selection->marginal[site] <= swapper->max_weight) {
            selection_add(selection, site);
            swapper->free_at[site] = swapper->now + 4 * (int64_t)TENURE;
        }
    }
    swapper->toll = (double)swapper->best / (double)(swapper->max_weight + 1) *
                    ldexp(1 + dice_below(&swapper->dice, 8), -dice_below(&swapper->dice, 5));
    swapper->best = 0;
}

static void make_move(Swapper *swapper)
{
    Move move = swapper->move;

    if (move.leaving >= 0) {
        selection_drop(swapper->selection, move.leaving);
        swapper->free_at[move.leaving] =
            swapper->now + TENURE + dice_below(&swapper->dice, 3 * TENURE);
    }
    if (move.entering >= 0) {
        selection_add(swapper->selection, move.entering);
        swapper->free_at[move.entering] = swapper->now + 2 + dice_below(&swapper->dice, TENURE);
    }
}

void swap_sites(const Problem *problem, Scoreboard *board, const Record *record, int64_t work)
{
    Host *host = problem->host;
    Arena *arena = arena_open(host);
    Selection *selection = selection_create(arena, problem);
    IntVector start = problem_sites_from(arena, problem, record->sites, record->count);
    Swapper swapper = {.selection = selection,
                       .dice = {(uint64_t)work},
                       .free_at = NEW_ZEROED(arena, int64_t, problem->n_sites),
                       .shared = NEW_ZEROED(arena, Weight, problem->n_sites),
                       .entering = {NEW(arena, int, MAX_ENTERING), 0, MAX_ENTERING}};
    int64_t last_gain = 0;

    selection_adopt(selection, start.items, start.count, INFINITE_VALUE);
    for (int64_t end = host->work + work; host->work < end && !scoreboard_settled(board, record);
         swapper.now++) {
        swapper.max_weight = scoreboard_threshold(board, record).most_weight;
        find_move(&swapper);
        make_move(&swapper);
        if (selection->weight > swapper.max_weight && selection->count > 0)
            drop_any(&swapper);
        if (selection->n_short == 0)
            scoreboard_offer(board, problem, selection->sites, selection->count, selection->value,
                             selection->weight);
        if (selection->value > swapper.best) {
            swapper.best = selection->value;
            last_gain = swapper.now;
        } else if (swapper.now - last_gain > PATIENCE) {
            shake(&swapper);
            last_gain = swapper.now;
        }
    }
    arena_close(arena);
}
