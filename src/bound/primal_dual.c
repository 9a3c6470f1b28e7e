/*
 * The relaxation is a saddle point problem: shares in [0, 1] minimise, and amounts and the price
 * maximise, sum(amount * share of the pool) - sum(multipliers) + price * (p - sum(shares)), where
 * an atom's amounts sum to its weight. This is the primal-dual hybrid gradient method, with a step
 * size for each row and column, reflected and anchored to its start (Halpern's iteration).
 * Nothing here needs to be accurate: the flow turns any amounts into a proven bound.
 */
#include "bound/primal_dual.h"

#include <math.h>

static const double STEP_SCALE = 0.3;

/* The iterate, the anchor, and the result of the last step. */
typedef struct Track {
    double *now, *start, *next;
} Track;

/* Rows are the pools that can move, atom by atom; then multipliers; then the count of sites. */
typedef struct PrimalDual {
    Host *host;
    int p, n_columns;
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
    lists_append(arena, &method->builder, ints_ascending(arena, method->n_columns),
                 method->n_columns);
    method->rows = lists_built(arena, &method->builder);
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
    for (int column = 0; column < method->n_columns; column++)
        method->column_step[column] = 1 / method->column_step[column];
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

static void step(PrimalDual *method)
{
    const Lists *rows = &method->rows;
    const Track *share = &method->share;
    const Track *amount = &method->amount;
    int count_row = rows->count - 1;
    int n_groups = method->group_weight.count;
    double *margin = method->scratch;
    double *ahead = method->scratch;

    for (int column = 0; column < method->n_columns; column++)
        margin[column] = method->constant[column] - amount->now[count_row];
    for (int row = 0; row < count_row; row++)
        FOR_EACH (column, *rows, row)
            margin[column] += amount->now[row];
    for (int column = 0; column < method->n_columns; column++) {
        double moved = share->now[column] - method->column_step[column] * margin[column];

        share->next[column] = LESSER(GREATER(moved, 0), 1);
        ahead[column] = 2 * share->next[column] - share->now[column];
    }
    for (int row = 0; row <= count_row; row++) {
        double pull = 0;

        FOR_EACH (column, *rows, row)
            pull += ahead[column];
        if (row == count_row)
            pull = method->p - pull;
        else if (row >= method->group_start.items[n_groups])
            pull -= 1;
        amount->next[row] = amount->now[row] + method->row_step[row] * pull;
    }
    for (int group = 0; group < n_groups; group++) {
        int first = method->group_start.items[group];

        project(amount->next + first, method->group_start.items[group + 1] - first,
                method->group_weight.items[group]);
    }
    for (int row = method->group_start.items[n_groups]; row <= count_row; row++)
        amount->next[row] = GREATER(amount->next[row], 0);
    host_work(method->host,
              lists_total(rows) + 6 * (int64_t)rows->count + 2 * (int64_t)method->n_columns);
}

static void pull_to_anchor(const Track *track, int count, double strength)
{
    for (int i = 0; i < count; i++)
        track->now[i] =
            (1 - strength) * (2 * track->next[i] - track->now[i]) + strength * track->start[i];
}

void primal_dual_steps(const Problem *problem, int p, const IntVector *active, int n_steps,
                       PoolDraft *draft, double *share, double *price)
{
    Arena *arena = arena_open(problem->host);
    int n_columns = active->count;
    int *column = ints_filled(arena, -1, problem->n_sites);
    PrimalDual method = {.host = problem->host,
                         .p = p,
                         .n_columns = n_columns,
                         .constant = NEW_ZEROED(arena, double, n_columns),
                         .column_step = NEW_ZEROED(arena, double, n_columns),
                         .scratch = NEW(arena, double, n_columns),
                         .share = track_create(arena, n_columns)};

    for (int i = 0; i < n_columns; i++) {
        column[active->items[i]] = i;
        method.share.now[i] = method.share.start[i] = share[active->items[i]];
    }
    list_rows(arena, &method, problem, draft, column);

    int n_rows = method.rows.count;

    method.row_step = NEW(arena, double, n_rows);
    method.amount = track_create(arena, n_rows);
    for (int row = 0; row < n_rows; row++)
        method.amount.now[row] = method.amount.start[row] =
            row < method.pool.count ? draft->amount.items[method.pool.items[row]] : *price;
    choose_steps(&method, *price);
    /* With no weight at stake the price only sets the scale, and must not sink to 0. */
    if (problem->n_atoms == 0)
        method.row_step[n_rows - 1] = 0;
    for (int done = 0; done < n_steps; done++) {
        step(&method);
        pull_to_anchor(&method.share, n_columns, 1.0 / (done + 2));
        pull_to_anchor(&method.amount, n_rows, 1.0 / (done + 2));
    }
    for (int site = 0; site < problem->n_sites; site++)
        share[site] = column[site] >= 0 ? method.share.next[column[site]] : 0;
    for (int row = 0; row < method.pool.count; row++)
        draft->amount.items[method.pool.items[row]] = method.amount.next[row];
    *price = method.amount.next[n_rows - 1];
    arena_close(arena);
}
