/*
 * For each of a diagonal shifts, a block holds every square that meets it and is solved by the
 * envelope DAG; a knapsack joins the blocks. A square may be chosen, and a point paid for, in up
 * to four blocks. The knapsack is indexed by count, so one pass answers every budget k.
 */
#include "method/paper/paper.h"

#include <math.h>

#include "base/sort.h"
#include "blocks/knapsack.h"
#include "method/paper/envelope.h"
#include "blocks/partition.h"

enum {
    MAX_REPEATS = 4,
};

/* With blocks one side wide, a point could be paid for nine times. */
static int span_for(double epsilon)
{
    return method_span(fmax(3 / epsilon, 2));
}

/* A square meets the four cells around its grid point. */
static Lists list_blocks(Arena *arena, const Problem *problem, const UnitGrid *grid, Tiling tiling)
{
    VECTOR(Keyed) rows = {0};
    VECTOR(GridPoint) blocks = {0};
    IntVector squares = {0};
    ListsBuilder builder = {0};

    for (int square = 0; square < problem->n_sites; square++) {
        const Box *box = &problem->instance->rectangle[problem->origin[square]];
        GridPoint at = unit_grid_point(grid, box->max_x, box->max_y);
        GridPoint high = {floor_divide(at.column - tiling.shift, tiling.span),
                          floor_divide(at.row - tiling.shift, tiling.span)};
        GridPoint low = {floor_divide(at.column - 1 - tiling.shift, tiling.span),
                         floor_divide(at.row - 1 - tiling.shift, tiling.span)};

        for (int64_t column = low.column; column <= high.column; column++) {
            for (int64_t row = low.row; row <= high.row; row++) {
                PUSH(arena, rows, (Keyed){(uint64_t)row, blocks.count});
                PUSH(arena, blocks, (GridPoint){column, row});
                PUSH(arena, squares, square);
            }
        }
        host_work(problem->host, 30);
    }
    sort_keyed(problem->host, rows.items, rows.count);
    for (int i = 0; i < rows.count; i++)
        rows.items[i].key = (uint64_t)blocks.items[rows.items[i].item].column;
    sort_keyed(problem->host, rows.items, rows.count);
    for (int i = 0; i < rows.count; i++) {
        int entry = rows.items[i].item;

        PUSH(arena, builder.items, squares.items[entry]);
        if (i + 1 == rows.count ||
            memcmp(&blocks.items[entry], &blocks.items[rows.items[i + 1].item],
                   sizeof(GridPoint)) != 0)
            lists_end(arena, &builder);
    }
    return lists_built(arena, &builder);
}

/* The least total for each count, with repeats. No block needs to cover more than `cap`. */
static const Curve *solve_shift(Arena *arena, const Problem *problem, const UnitGrid *grid,
                                Tiling tiling, Weight cap)
{
    Lists blocks = list_blocks(arena, problem, grid, tiling);
    VECTOR(const Curve *) curves = {0};
    int64_t n_nodes = 0;

    for (int i = 0; i < blocks.count; i++) {
        Arena *scratch = arena_open(problem->host);
        const Problem *block =
            problem_restrict(scratch, problem, list_items(&blocks, i), list_size(&blocks, i), NULL);
        Lists components = partition_components(scratch, block);

        for (int at = 0; at < components.count; at++) {
            const Problem *component = problem_restrict(scratch, block, list_items(&components, at),
                                                        list_size(&components, at), NULL);

            PUSH(arena, curves, envelope_curve(arena, component, grid, cap, &n_nodes));
        }
        arena_close(scratch);
    }
    host_report(problem->host, "shift %d of %d: %d blocks, %lld nodes", tiling.shift + 1,
                tiling.span, blocks.count, (long long)n_nodes);

    Knapsack knapsack = {
        .range = {0, INFINITE_VALUE}, .ceiling = (Wide)MAX_REPEATS * cap, .width = INT32_MAX};

    return knapsack_join(arena, curves.items, curves.count, &knapsack);
}

static IntVector distinct_squares(Arena *arena, const Curve *curve, int point)
{
    IntVector squares = {0};

    curve_sites(arena, curve, point, &squares);
    squares.count = sort_distinct(arena->host, squares.items, squares.count);
    return squares;
}

/* The best shift so far for one p: the least budget, and then the most distinct squares. */
typedef struct Choice {
    Weight budget;
    IntVector squares;
} Choice;

/* The fewest free squares that make p / (1 + epsilon) with the fixed ones. */
static int squares_needed(const Scoreboard *board, int count)
{
    int n_fixed = (int)board->scale.base_value;

    return (int)ceil((count + n_fixed) / (1 + board->records->goal.epsilon)) - n_fixed;
}

/* Raises the budget until the knapsack's best yields enough squares, for each p in turn. */
static void choose_budgets(Arena *arena, const Scoreboard *board, const Curve *curve,
                           Choice *choices)
{
    int p = (int)board->first;

    for (int point = 0; point < curve->count && p <= board->last; point++) {
        Weight budget = (Weight)curve->points[point].weight;

        if (curve->points[point].value < squares_needed(board, p))
            continue;

        IntVector squares = distinct_squares(arena, curve, point);

        for (; p <= board->last && squares.count >= squares_needed(board, p); p++) {
            Choice *choice = &choices[p - board->first];
            int size = LESSER(squares.count, p);

            if (budget < choice->budget ||
                (budget == choice->budget && size > choice->squares.count)) {
                arena_free(arena, choice->squares.items);
                *choice = (Choice){budget, {ints_copy(arena, squares.items, size), size, size}};
            }
        }
        arena_free(arena, squares.items);
    }
}

static void cheapest(const Problem *problem, Scoreboard *board, Effort effort)
{
    Arena *arena = arena_open(problem->host);
    UnitGrid grid = unit_grid_place(problem->host, problem->instance);
    Weight cap = scoreboard_record(board, board->last)->upper;
    Choice *choices = NEW(arena, Choice, board->last - board->first + 1);

    (void)effort;
    problem = problem_within(arena, problem, cap);
    for (WholeValue p = board->first; p <= board->last; p++)
        choices[p - board->first] = (Choice){.budget = INFINITE_WEIGHT};
    for (Tiling tiling = {.span = span_for(board->records->goal.epsilon)};
         tiling.shift < tiling.span; tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Curve *curve = solve_shift(scratch, problem, &grid, tiling, cap);

        choose_budgets(arena, board, curve, choices);
        /* The best p squares are among the knapsack's options, at four times their weight at most.
         */
        for (WholeValue p = board->first; p <= board->last; p++)
            scoreboard_prove_weight(
                board, scoreboard_record(board, p),
                (curve->points[curve_reaching(curve, p)].weight + MAX_REPEATS - 1) / MAX_REPEATS);
        arena_close(scratch);
    }
    for (WholeValue p = board->first; p <= board->last; p++) {
        const Choice *choice = &choices[p - board->first];

        if (choice->budget == INFINITE_WEIGHT)
            host_fail(problem->host, FAILURE_METHOD_LIMIT, "No shift yields enough squares.");
        record_impose(scoreboard_record(board, p), choice->squares.items, choice->squares.count);
    }
    arena_close(arena);
}

static void densest(const Problem *problem, Scoreboard *board, Effort effort)
{
    UnitGrid grid = unit_grid_place(problem->host, problem->instance);

    (void)effort;
    record_impose(board->records, NULL,
                  0); /* the answer is the published one, even where greedy's is better */
    for (Tiling tiling = {.span = span_for(board->records->goal.epsilon)};
         tiling.shift < tiling.span; tiling.shift++) {
        Arena *scratch = arena_open(problem->host);
        const Curve *curve =
            solve_shift(scratch, problem, &grid, tiling, board->records->goal.max_weight);
        IntVector squares = distinct_squares(scratch, curve, curve->count - 1);

        if (squares.count > board->records->count)
            record_impose(board->records, squares.items, squares.count);
        scoreboard_prove_value(board, curve->points[curve->count - 1].value);
        arena_close(scratch);
    }
}

static void check(Host *host, const Instance *instance)
{
    (void)unit_grid_place(host, instance);
}

const Method METHOD_PAPER = {.name = "paper",
                             .is_scheme = true,
                             .is_bicriteria = true,
                             .weight_factor = MAX_REPEATS,
                             .check = check,
                             .cheapest = cheapest,
                             .densest = densest};
