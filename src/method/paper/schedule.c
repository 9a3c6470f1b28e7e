#include "method/paper/schedule.h"

#include "base/sort.h"

typedef struct Scheduler {
    Arena *arena;
    const Problem *block;
    Schedule schedule;
    int *anchor, *place; /* of each square */
    /* Lane 2i has the points left of grid column i, and lane 2i + 1 that column's squares. */
    Lists lanes;
    int *met; /* in each lane */
} Scheduler;

static const Box *box_of(const Problem *block, int square)
{
    return &block->instance->rectangle[block->origin[square]];
}

static Position point_of(const Problem *block, int atom)
{
    return block->instance->atoms.sample[block->atom_origin[atom]];
}

/* By lower edge, then upper edge, then id. */
static int *sort_squares(Arena *arena, const Problem *block, bool vertical)
{
    int n = block->n_sites;
    Keyed *entries = NEW(arena, Keyed, n);
    int *order = ints_ascending(arena, n);

    for (int pass = 0; pass < 3; pass++) {
        for (int i = 0; i < n; i++) {
            const Box *box = box_of(block, order[i]);
            double keys[] = {problem_rank(block, order[i]), vertical ? box->max_y : box->max_x,
                             vertical ? box->min_y : box->min_x};

            entries[i] = (Keyed){key_of_double(keys[pass]), order[i]};
        }
        sort_into(block->host, entries, n, order);
    }
    return order;
}

/* Groups the items by label, keeping their order. */
static Lists group(Arena *arena, const int *items, const int *labels, int count, int n_labels)
{
    Lists lists = lists_by_label(arena, labels, count, n_labels);

    for (int at = 0; at < count; at++)
        lists.items[at] = items[lists.items[at]];
    return lists;
}

static void sort_out(Scheduler *scheduler, const UnitGrid *grid)
{
    Arena *arena = scheduler->arena;
    const Problem *block = scheduler->block;
    int n = block->n_sites;
    int n_items = n + block->n_atoms;
    int *items = arena_resize(arena, sort_squares(arena, block, false), n_items, sizeof(int));
    int *labels = NEW(arena, int, n_items);
    Keyed *entries = NEW(arena, Keyed, n_items);
    const Box *leftmost = box_of(block, items[0]);
    GridPoint corner = unit_grid_point(grid, leftmost->max_x, leftmost->max_y);
    int n_lanes = 0;
    int n_anchors = 0;

    /* The block is connected, so its grid points are at most n apart. */
    for (int i = 0; i < n; i++) {
        const Box *box = box_of(block, items[i]);
        GridPoint at = unit_grid_point(grid, box->max_x, box->max_y);

        labels[i] = 2 * (int)(at.column - corner.column) + 1;
        n_lanes = GREATER(n_lanes, labels[i] + 2);
        entries[i] = (Keyed){(uint64_t)labels[i] << 32 | (uint32_t)(at.row - corner.row), items[i]};
    }
    sort_keyed(block->host, entries, n);
    for (int i = 0, place = 0; i < n; i++) {
        bool opens = i == 0 || entries[i].key != entries[i - 1].key;

        n_anchors += opens;
        place = opens ? 0 : place + 1;
        scheduler->anchor[entries[i].item] = n_anchors - 1;
        scheduler->place[entries[i].item] = place;
    }

    int *anchors = NEW(arena, int, n);

    for (int i = 0; i < n; i++)
        anchors[i] = scheduler->anchor[items[i]];
    scheduler->schedule.squares = group(arena, items, anchors, n, n_anchors);

    for (int atom = 0; atom < block->n_atoms; atom++)
        entries[atom] = (Keyed){key_of_double(point_of(block, atom).x), atom};
    sort_into(block->host, entries, block->n_atoms, items + n);
    for (int i = n; i < n_items; i++) {
        Position at = point_of(block, items[i]);

        labels[i] = 2 * (int)(unit_grid_point(grid, at.x, at.y).column - corner.column + 1);
    }
    scheduler->lanes = group(arena, items, labels, n_items, n_lanes);
}

/* The next item of a lane, or -1. */
static int head(const Scheduler *scheduler, int lane)
{
    if (lane < 0 || lane >= scheduler->lanes.count ||
        scheduler->met[lane] == list_size(&scheduler->lanes, lane))
        return -1;
    return list_items(&scheduler->lanes, lane)[scheduler->met[lane]];
}

/* Whether a lane's next item comes before that of the lane beside it. */
static bool comes_first(const Scheduler *scheduler, int lane, int beside)
{
    if (head(scheduler, beside) < 0)
        return true;

    int point_lane = lane % 2 ? beside : lane;
    int square_lane = lane % 2 ? lane : beside;
    double x = point_of(scheduler->block, head(scheduler, point_lane)).x;
    const Box *box = box_of(scheduler->block, head(scheduler, square_lane));
    bool square_first = square_lane < point_lane ? box->max_x < x : box->min_x <= x;

    return square_first == (lane == square_lane);
}

/* A grid point guesses only when it is first needed, and so costs no nodes before. */
static void need_anchor(Scheduler *scheduler, int square)
{
    Schedule *schedule = &scheduler->schedule;
    int anchor = scheduler->anchor[square];

    if (schedule->last_event[anchor] < 0) {
        PUSH(scheduler->arena, schedule->events, (Event){anchor, FIRST_GUESS});
        schedule->last_event[anchor] = 0;
    }
}

static void meet(Scheduler *scheduler, int lane)
{
    Schedule *schedule = &scheduler->schedule;
    const Lists *sites_of = &scheduler->block->sites_of;
    int item = head(scheduler, lane);

    scheduler->met[lane]++;
    if (lane % 2) {
        need_anchor(scheduler, item);
        schedule->last_event[scheduler->anchor[item]] = schedule->events.count;
        PUSH(scheduler->arena, schedule->events,
             (Event){scheduler->anchor[item], scheduler->place[item]});
        return;
    }
    FOR_EACH (square, *sites_of, item)
        need_anchor(scheduler, square);
    schedule->atom_event[item] = schedule->events.count - 1;
    FOR_EACH (square, *sites_of, item)
        schedule->last_event[scheduler->anchor[square]] = schedule->events.count - 1;
    host_work(scheduler->block->host, list_size(sites_of, item));
}

Schedule schedule_create(Arena *arena, const Problem *block, const UnitGrid *grid)
{
    int n = block->n_sites;
    Scheduler scheduler = {
        .arena = arena, .block = block, .anchor = NEW(arena, int, n), .place = NEW(arena, int, n)};
    Schedule *schedule = &scheduler.schedule;
    const int *upwards = sort_squares(arena, block, true);

    sort_out(&scheduler, grid);
    scheduler.met = NEW_ZEROED(arena, int, scheduler.lanes.count);
    schedule->atom_event = NEW(arena, int, block->n_atoms);
    schedule->last_event = ints_filled(arena, -1, schedule->squares.count);
    schedule->height = NEW(arena, int, n);
    for (int i = 0; i < n; i++)
        schedule->height[upwards[i]] = i;

    /* Lanes wait only for their neighbours, so some lane is always free to go. */
    for (int lane = 0; lane < scheduler.lanes.count;) {
        if (head(&scheduler, lane) >= 0 && comes_first(&scheduler, lane, lane - 1) &&
            comes_first(&scheduler, lane, lane + 1)) {
            meet(&scheduler, lane);
            lane = GREATER(lane - 1, 0);
        } else {
            lane++;
        }
        host_work(block->host, 8);
    }
    return *schedule;
}
