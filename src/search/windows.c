#include "search/windows.h"

#include "base/attempt.h"
#include "base/sort.h"
#include "improve/greedy.h"
#include "search/effort.h"

enum {
    CORE_SIZE = 2, /* over that of the answer */
    N_PLACES = 2,
    FIRST_SIZE = 60,
    LEAST_SIZE = 12,
    MAX_OPTIONAL = 400, /* of the answer's sites elsewhere; the others are taken */
};

typedef struct Window {
    Windows *windows;
    const Pouring *whole;
    const Problem *problem;
    Arena *arena;
    bool *is_chosen, *is_covered;
    Fate *fate;
    Narrowed narrowed;
    Scoreboard *board;
} Window;

/* By how much the answer and the relaxation differ on it; or a site of the answer that the
 * relaxation has no use for; or any. */
static int draw_place(const Window *window)
{
    int n = window->problem->n_sites;
    int place = dice_below(&window->windows->dice, n);
    double total = 0;

    int kind = dice_below(&window->windows->dice, 8);

    if (kind == 0)
        return place;
    for (int site = 0; site < n; site++) {
        double fraction = pouring_fraction(window->whole, site);
        double difference = kind < 3 ? window->is_chosen[site] && fraction == 0
                                     : fabs(fraction - window->is_chosen[site]);

        total += difference;
        if (difference > 0 && dice_roll(&window->windows->dice) * total < difference * 0x1p32)
            place = site;
    }
    host_work(window->arena->host, 2 * (int64_t)n);
    return place;
}

/* What the site would add to the answer, for its value. */
static double cost_of(const Window *window, int site)
{
    const Problem *problem = window->problem;
    Weight added = 0;

    FOR_EACH (atom, problem->atoms_of, site)
        added += window->is_covered[atom] ? 0 : problem->weight[atom];
    host_work(problem->host, 4 + list_size(&problem->atoms_of, site));
    return (double)added / (double)problem_value(problem, site);
}

/* Lists the sites by their distance from the place. Those of other zones are left out, if its own
 * is held up by its minimum. */
static int list_around(const Window *window, int place, Keyed *nearest)
{
    const Problem *problem = window->problem;
    Position centre = problem_centre(problem, place);
    Dice *dice = &window->windows->dice;
    int zone = problem_zone(problem, place);
    bool stays_in_zone = window->whole->shares.price[zone] > window->whole->shares.price[0];
    int thinning = 1 << dice_below(dice, 3);
    int count = 0;

    for (int site = 0; site < problem->n_sites; site++) {
        Position at = problem_centre(problem, site);
        Position off = {at.x - centre.x, at.y - centre.y, at.z - centre.z};

        if ((!stays_in_zone || problem_zone(problem, site) == zone) &&
            (window->is_chosen[site] || dice_below(dice, thinning) == 0))
            nearest[count++] =
                (Keyed){key_of_double(off.x * off.x + off.y * off.y + off.z * off.z) >> 48 << 8 |
                            dice_below(dice, 256),
                        site};
    }
    host_work(problem->host, 4 * (int64_t)problem->n_sites);
    sort_keyed(problem->host, nearest, count);
    return count;
}

/* A window is the best of a wider neighbourhood: by the relaxation, or by what they add. It is
 * thinned, so as to reach farther on a fine lattice. */
static void open_around(const Window *window, int place, Keyed *nearest)
{
    Dice *dice = &window->windows->dice;
    int size = (int)window->windows->size;
    int count = list_around(window, place, nearest);
    bool by_pull = dice_below(dice, 2);
    int64_t breadth = (int64_t)size << (2 + dice_below(dice, 5));

    count = (int)LESSER(count, breadth);
    for (int i = 0; i < count; i++) {
        int site = nearest[i].item;

        nearest[i].key = key_of_double(by_pull ? -window->whole->shares.vessels[site].pull
                                               : cost_of(window, site)) >>
                         40;
        if (window->is_chosen[site] && i < 4 * size)
            window->fate[site] = FATE_OPEN;
    }
    sort_keyed(window->arena->host, nearest, count);
    for (int i = 0; i < count && size > 0; i++) {
        size -= window->fate[nearest[i].item] == FATE_OUT;
        window->fate[nearest[i].item] =
            window->is_chosen[nearest[i].item] ? window->fate[nearest[i].item] : FATE_OPEN;
    }
}

/* Of the answer's sites, those that pull least stay optional; so do the others that pull hardest.
 */
static void choose_fates(const Window *window, const IntVector *best, WindowKind kind)
{
    int n = window->problem->n_sites;
    Keyed *entries = NEW(window->arena, Keyed, n);

    for (int site = 0; site < n; site++)
        window->fate[site] = FATE_OUT;
    for (int i = 0; i < best->count; i++) {
        double doubt = dice_roll(&window->windows->dice) * 0x1p-32;

        window->is_chosen[best->items[i]] = true;
        entries[i] =
            (Keyed){key_of_double(window->whole->shares.vessels[best->items[i]].pull + doubt) >> 40,
                    best->items[i]};
    }
    sort_keyed(window->arena->host, entries, best->count);
    problem_cover(window->problem, best->items, best->count, window->is_covered);
    for (int i = 0; i < best->count; i++)
        window->fate[entries[i].item] =
            i < MAX_OPTIONAL || kind == WINDOW_OF_CORE ? FATE_OPEN : FATE_IN;
    for (int site = 0; site < n && kind == WINDOW_OF_PROMISING; site++)
        if (window->windows->promising[window->problem->origin[site]] != window->is_chosen[site])
            window->fate[site] = FATE_OPEN;
    for (int i = 0; i < N_PLACES && kind == WINDOW_OF_PLACES; i++)
        open_around(window, draw_place(window), entries);
    if (kind != WINDOW_OF_CORE)
        return;

    const int *order = pouring_order(window->arena, window->whole);

    for (int i = 0; i < LESSER(n, (int64_t)CORE_SIZE * best->count); i++)
        window->fate[order[i]] = FATE_OPEN;
}

/* A gain too small to improve the answer is kept by pushing the other way: as value or weight to
 * spare. */
static Goal draw_goal(Windows *windows, const Pricer *pricer)
{
    const Record *record = pricer->record;

    if (pricer->board->first < pricer->board->last || record->goal.objective == ANY_SELECTION ||
        dice_below(&windows->dice, 2) == 0)
        return record->goal;
    return seeks_least_weight(record) ? (Goal){MOST_VALUE, 0, record->upper, 0}
                                      : (Goal){LEAST_WEIGHT, record->value, 0, 0};
}

static void solve(void *context)
{
    const Window *window = context;

    window->windows->solve(window->windows->context, window->narrowed.pouring, window->board);
}

void windows_try(Windows *windows, const Pricer *pricer, WindowKind kind)
{
    ASSERT(pricer->record->value >= 0);

    const Record *record = pricer->record;
    const Problem *problem = pricer->pouring->shares.problem;
    Arena *arena = arena_open(problem->host);
    Window window = {windows,
                     pricer->pouring,
                     problem,
                     arena,
                     NEW_ZEROED(arena, bool, problem->n_sites),
                     NEW_ZEROED(arena, bool, problem->n_atoms),
                     .fate = NEW(arena, Fate, problem->n_sites)};
    IntVector best = problem_sites_from(arena, problem, record->sites, record->count);
    IntVector taken = {0};
    Record before = *record;

    windows->size = windows->size > 0 ? windows->size : FIRST_SIZE;
    choose_fates(&window, &best, kind);
    window.narrowed = pouring_narrow(pricer->pouring, window.fate, arena, &taken);
    if (window.narrowed.pouring) {
        const Problem *open = window.narrowed.pouring->shares.problem;

        window.board =
            scoreboard_beside(arena, pricer->board,
                              kind == WINDOW_OF_CORE ? record->goal : draw_goal(windows, pricer),
                              open, window.narrowed.value, window.narrowed.weight);
        greedy_finish_origins(open, window.board, window.board->records, record->sites,
                              record->count);

        int64_t work = kind == WINDOW_OF_CORE
                           ? attempt_work_left(problem->host) / 4 * 3
                           : (int64_t)WINDOW_WORK * (kind == WINDOW_OF_PROMISING ? 8 : 1);
        bool is_solved = attempt_run(problem->host, work, solve, &window) == OUTCOME_FINISHED;

        scoreboard_offer_beside(pricer->board, window.board, &taken, window.narrowed.value,
                                window.narrowed.weight);

        windows->size = LESSER(GREATER(windows->size * (is_solved ? 1.08 : 0.92), LEAST_SIZE),
                               problem->n_sites);
        pouring_close(window.narrowed.pouring);
    }
    windows->n_idle =
        record->upper != before.upper || record->value != before.value ? 0 : windows->n_idle + 1;
    arena_close(arena);
}
