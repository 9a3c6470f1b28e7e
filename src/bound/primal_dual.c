/*
 * The relaxation is a saddle point problem. Shares in [0, 1] minimise, and amounts and prices
 * maximise, sum(amount * share of the pool) - sum(multipliers) + price * (target - value of the
 * shares), plus a like term for each zone's limit, where an atom's amounts sum to its weight. This
 * is the primal-dual hybrid gradient method, with a step size for each row and column, reflected
 * and anchored to its start (Halpern's iteration). Nothing here needs to be accurate: the flow
 * turns any amounts into a proven bound.
 */
#include "bound/primal_dual.h"

#include <math.h>

static const double STEP_SCALE = 0.3;

/* The iterate, the anchor, and the result of the last step. */
typedef struct Track {
    double *now, *start, *next;
} Track;

/* Rows are the pools that can move, atom by atom; then multipliers. One more amount for each zone
 * follows theirs: the goal's price for zone 0, and else a premium. */
typedef struct PrimalDual {
    Host *host;
    const Worth *worth;
    double target;
    int n_columns;
    double *value; /* of each column, over the usual */
    int *zone;
    double *zone_value; /* scratch */
    ListsBuilder builder;
    Lists rows;
    IntVector pool;        /* of each row */
    IntVector group_start; /* of each atom's rows, and lastly of the multipliers */
    VECTOR(double) group_weight;
    double *constant; /* each column's charge from atoms with one pool */
    double *row_step, *column_step, *scratch;
    Track share, amount;
} PrimalDual;

static Track track_create(Arena *arena, int count)
{
    return (Track){NEW(arena, double, count), NEW(arena, double, count), NEW(arena, double, count)};
}

static void add_row(Arena *arena, PrimalDual *method, const Lists *members, int pool,
                    const int *column)
{
    FOR_EACH (site, *members, pool)
        if (column[site] >= 0)
            PUSH(arena, method->builder.items, column[site]);
    lists_end(arena, &method->builder);
    PUSH(arena, method->pool, pool);
}

static void list_rows(Arena *arena, PrimalDual *method, const Problem *problem, PoolDraft *draft,
                      const int *column)
{
    Lists members = lists_built(arena, &draft->members);
    int pool = 0;

    for (int end = 0; pool < members.count && draft->atom.items[pool] != NO_ATOM; pool = end) {
        int atom = draft->atom.items[pool];
        bool touched = false;

        while (end < members.count && draft->atom.items[end] == atom)
            end++;
        for (int at = members.start[pool]; at < members.start[end]; at++) {
            int place = column[members.items[at]];

            touched |= place >= 0;
            if (place >= 0 && end == pool + 1)
                method->constant[place] += draft->amount.items[pool];
        }
        host_work(method->host, 2 + members.start[end] - members.start[pool]);
        if (!touched || end == pool + 1)
            continue;
        PUSH(arena, method->group_start, method->pool.count);
        PUSH(arena, method->group_weight, (double)problem->weight[atom]);
        for (int each = pool; each < end; each++)
            add_row(arena, method, &members, each, column);
    }
    PUSH(arena, method->group_start, method->pool.count);
    for (; pool < members.count; pool++)
        add_row(arena, method, &members, pool, column);

    method->rows = lists_built(arena, &method->builder);
}

static double zone_scale(const PrimalDual *method, int zone, double price)
{
    return price + fmax(method->amount.now[method->rows.count + zone], 0);
}

/*
 * Any positive scale per row converges, if a row steps by its scale over its length and a column
 * by one over the sum of its rows' scales. A good scale is how far the amount may have to move.
 */
static void choose_steps(PrimalDual *method, double price)
{
    const Lists *rows = &method->rows;
    int n_groups = method->group_weight.count;

    for (int group = 0, row = 0; row < rows->count; group++) {
        int end = group < n_groups ? method->group_start.items[group + 1] : row + 1;
        int longest = 1;

        for (int each = row; each < end; each++)
            longest = GREATER(longest, list_size(rows, each));

        double range = group < n_groups ? fmin(method->group_weight.items[group], price) : price;
        double scale = STEP_SCALE * range;

        for (; row < end; row++) {
            method->row_step[row] = scale / longest;
            FOR_EACH (column, *rows, row)
                method->column_step[column] += scale * list_size(rows, row) / longest;
        }
    }

    double *length = method->zone_value;

    for (int column = 0; column < method->n_columns; column++) {
        length[0] += method->value[column];
        length[method->zone[column]] += method->zone[column] > 0 ? method->value[column] : 0;
        method->column_step[column] =
            1 / (method->column_step[column] +
                 STEP_SCALE * method->value[column] *
                     (price + (method->zone[column] > 0
                                   ? zone_scale(method, method->zone[column], price)
                                   : 0)));
    }
    for (int zone = 0; zone < method->worth->zones.count; zone++)
        method->row_step[rows->count + zone] =
            length[zone] > 0
                ? STEP_SCALE * (zone > 0 ? zone_scale(method, zone, price) : price) / length[zone]
                : 0;
}

/* The nearest values that are not negative and sum to `total` (Michelot's method). */
static inline void project(double *values, int count, double total)
{
    double level = -INFINITY;

    for (int above = count + 1;;) {
        double sum = 0;
        int still_above = 0;

        for (int i = 0; i < count; i++) {
            sum += values[i] > level ? values[i] : 0;
            still_above += values[i] > level;
        }
        if (still_above >= above || still_above == 0)
            break;
        above = still_above;
        level = (sum - total) / above;
    }
    for (int i = 0; i < count; i++)
        values[i] = GREATER(values[i] - level, 0);
}

/* Moves the goal's price and the zones' premiums, given the shares looked ahead to. */
static void step_prices(PrimalDual *method, const double *ahead)
{
    const Zones *zones = &method->worth->zones;
    const double *now = method->amount.now + method->rows.count;
    const double *row_step = method->row_step + method->rows.count;
    double *next = method->amount.next + method->rows.count;
    double *value = method->zone_value;
    double usual = (double)method->worth->usual;
    double total = 0;

    memset(value, 0, (size_t)zones->count * sizeof *value);
    for (int column = 0; column < method->n_columns; column++)
        total += method->value[column] * ahead[column];
    for (int column = 0; column < method->n_columns && zones->count > 1; column++)
        value[method->zone[column]] += method->value[column] * ahead[column];
    next[0] = fmax(now[0] + row_step[0] * (method->target - total), 0);
    for (int zone = 1; zone < zones->count; zone++) {
        Range range = zones->range[zone];

        next[zone] =
            range.least > 0
                ? fmax(now[zone] + row_step[zone] * ((double)range.least / usual - value[zone]), 0)
                : 0;
        if (range.most < INFINITE_VALUE)
            next[zone] +=
                fmin(now[zone] + row_step[zone] * ((double)range.most / usual - value[zone]), 0);
    }
}

static void step(PrimalDual *method)
{
    const Lists *rows = &method->rows;
    const Track *share = &method->share;
    const Track *amount = &method->amount;
    const double *prices = amount->now + rows->count;
    int n_groups = method->group_weight.count;
    int first_multiplier = method->group_start.items[n_groups];
    double *margin = method->scratch;
    double *ahead = method->scratch;

    for (int column = 0; column < method->n_columns; column++)
        margin[column] =
            method->constant[column] -
            method->value[column] *
                (prices[0] + (method->zone[column] > 0 ? prices[method->zone[column]] : 0));
    for (int row = 0; row < rows->count; row++)
        FOR_EACH (column, *rows, row)
            margin[column] += amount->now[row];
    for (int column = 0; column < method->n_columns; column++) {
        double moved = share->now[column] - method->column_step[column] * margin[column];

        share->next[column] = LESSER(GREATER(moved, 0), 1);
        ahead[column] = 2 * share->next[column] - share->now[column];
    }
    for (int row = 0; row < rows->count; row++) {
        double pull = row >= first_multiplier ? -1 : 0;

        FOR_EACH (column, *rows, row)
            pull += ahead[column];
        amount->next[row] = amount->now[row] + method->row_step[row] * pull;
    }
    for (int group = 0; group < n_groups; group++) {
        int first = method->group_start.items[group];

        project(amount->next + first, method->group_start.items[group + 1] - first,
                method->group_weight.items[group]);
    }
    for (int row = first_multiplier; row < rows->count; row++)
        amount->next[row] = GREATER(amount->next[row], 0);
    step_prices(method, ahead);
    host_work(method->host, lists_total(rows) +
                                6 * (int64_t)(rows->count + method->worth->zones.count) +
                                3 * (int64_t)method->n_columns);
}

static void pull_to_anchor(const Track *track, int count, double strength)
{
    for (int i = 0; i < count; i++)
        track->now[i] =
            (1 - strength) * (2 * track->next[i] - track->now[i]) + strength * track->start[i];
}

void primal_dual_steps(const Problem *problem, Value target, const IntVector *active, int n_steps,
                       PoolDraft *draft, Iterate *iterate)
{
    Arena *arena = arena_open(problem->host);
    int n_columns = active->count;
    int n_zones = problem->worth->zones.count;
    double usual = (double)problem->worth->usual;
    int *column = ints_filled(arena, -1, problem->n_sites);
    PrimalDual method = {.host = problem->host,
                         .worth = problem->worth,
                         .target = (double)target / usual,
                         .n_columns = n_columns,
                         .value = NEW(arena, double, n_columns),
                         .zone = NEW(arena, int, n_columns),
                         .zone_value = NEW_ZEROED(arena, double, n_zones),
                         .constant = NEW_ZEROED(arena, double, n_columns),
                         .column_step = NEW_ZEROED(arena, double, n_columns),
                         .scratch = NEW(arena, double, n_columns),
                         .share = track_create(arena, n_columns)};

    for (int i = 0; i < n_columns; i++) {
        int site = active->items[i];

        column[site] = i;
        method.value[i] = (double)problem_value(problem, site) / usual;
        method.zone[i] = problem_zone(problem, site);
        method.share.now[i] = method.share.start[i] = iterate->share[site];
    }
    list_rows(arena, &method, problem, draft, column);

    int n_pools = method.rows.count;
    int n_rows = n_pools + n_zones;

    method.row_step = NEW(arena, double, n_rows);
    method.amount = track_create(arena, n_rows);
    for (int row = 0; row < n_rows; row++)
        method.amount.now[row] = method.amount.start[row] =
            row < n_pools    ? draft->amount.items[method.pool.items[row]]
            : row == n_pools ? iterate->price
                             : iterate->premium[row - n_pools];
    choose_steps(&method, iterate->price);
    /* With no weight at stake the price only sets the scale, and must not sink to 0. */
    if (problem->n_atoms == 0)
        method.row_step[n_pools] = 0;
    for (int done = 0; done < n_steps; done++) {
        step(&method);
        pull_to_anchor(&method.share, n_columns, 1.0 / (done + 2));
        pull_to_anchor(&method.amount, n_rows, 1.0 / (done + 2));
    }
    for (int site = 0; site < problem->n_sites; site++)
        iterate->share[site] = column[site] >= 0 ? method.share.next[column[site]] : 0;
    for (int row = 0; row < n_pools; row++)
        draft->amount.items[method.pool.items[row]] = method.amount.next[row];
    iterate->price = method.amount.next[n_pools];
    for (int zone = 1; zone < n_zones; zone++)
        iterate->premium[zone] = method.amount.next[n_pools + zone];
    arena_close(arena);
}
