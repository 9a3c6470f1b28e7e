/*
 * A state holds four tokens for each grid point: the highest and lowest chosen square that its
 * left sweep line has passed, and a guess of the highest and lowest that its right line still
 * cuts. Every square on a grid point spans that point's row, so along either line the chosen
 * squares cover just what the two tokens do, and a point is counted once, when a line meets it.
 * With m squares on each of g grid points there are at most m^(4g) states.
 */
#include "method/paper/envelope.h"

#include <string.h>

#include "method/paper/schedule.h"
#include "blocks/dag.h"

/* Each is a place among the grid point's squares, plus one; 0 is the paper's virtual square. */
typedef union Tokens {
    struct {
        uint16_t high_left, low_left, high_right, low_right;
    };
    uint16_t each[4];
    uint64_t word;
} Tokens;

typedef struct Envelope {
    const Problem *block;
    Schedule schedule;
    Dag *dag;
    int now;            /* the event */
    const int *squares; /* of its grid point */
    int n_squares;
    int64_t *counted; /* the arc that last counted each atom */
    int64_t n_arcs;
} Envelope;

static int height(const Envelope *envelope, int token)
{
    return envelope->schedule.height[envelope->squares[token - 1]];
}

static void count_atoms(Envelope *envelope, int square, DagStep *step)
{
    const Problem *block = envelope->block;

    FOR_EACH (atom, block->atoms_of, square) {
        int event = envelope->schedule.atom_event[atom];

        if (event < envelope->now || envelope->counted[atom] == envelope->n_arcs)
            continue;
        envelope->counted[atom] = envelope->n_arcs;
        if (event == envelope->now)
            step->weight += block->weight[atom];
        else
            step->weight_ahead += block->weight[atom];
    }
    host_work(block->host, 2 + list_size(&block->atoms_of, square));
}

/* Adds the arc to the state with these tokens at the event's grid point. */
static void add_arc(Envelope *envelope, int state, Tokens tokens, bool takes)
{
    const Schedule *schedule = &envelope->schedule;
    Dag *dag = envelope->dag;
    DagStep step = {.takes = takes};

    envelope->n_arcs++;
    memcpy(dag->draft, dag_key(dag, state), (size_t)dag->n_words * sizeof(uint64_t));
    dag->draft[schedule->events.items[envelope->now].anchor] = tokens.word;
    host_work(envelope->block->host, 4 + dag->n_words);
    for (int anchor = 0; anchor < dag->n_words; anchor++) {
        Tokens held = {.word = dag->draft[anchor]};

        for (int i = 0; i < 4 && held.word; i++)
            if (held.each[i] && (i % 2 == 0 || held.each[i] != held.each[i - 1]))
                count_atoms(envelope, list_items(&schedule->squares, anchor)[held.each[i] - 1],
                            &step);
        if (!dag_admits(dag, state, &step))
            return;
        if (schedule->last_event[anchor] == envelope->now)
            dag->draft[anchor] = 0;
    }
    dag_add_arc(dag, state, &step);
}

static void guess_first(Envelope *envelope, int state)
{
    add_arc(envelope, state, (Tokens){.word = 0}, false);
    for (int high = 1; high <= envelope->n_squares; high++)
        for (int low = 1; low <= envelope->n_squares; low++)
            if (height(envelope, low) <= height(envelope, high))
                add_arc(envelope, state, (Tokens){.high_right = high, .low_right = low}, false);
}

static bool between_guesses(const Envelope *envelope, Tokens tokens, int token)
{
    return tokens.high_right && height(envelope, tokens.low_right) <= height(envelope, token) &&
           height(envelope, token) <= height(envelope, tokens.high_right);
}

static void pass_square(Envelope *envelope, int state, Tokens tokens, int token)
{
    bool is_high = token == tokens.high_right;
    bool is_low = token == tokens.low_right;
    Tokens taken = tokens;

    if (!is_high && !is_low)
        add_arc(envelope, state, tokens, false);
    if (!between_guesses(envelope, tokens, token))
        return;
    if (!tokens.high_left || height(envelope, token) > height(envelope, tokens.high_left))
        taken.high_left = token;
    if (!tokens.low_left || height(envelope, token) < height(envelope, tokens.low_left))
        taken.low_left = token;
    if (is_high && is_low)
        taken.high_right = taken.low_right = 0;
    if (is_high == is_low) {
        add_arc(envelope, state, taken, true);
        return;
    }
    for (int later = token + 1; later <= envelope->n_squares; later++) {
        if (between_guesses(envelope, tokens, later)) {
            *(is_high ? &taken.high_right : &taken.low_right) = later;
            add_arc(envelope, state, taken, true);
        }
    }
    host_work(envelope->block->host, envelope->n_squares);
}

/* Tokens can miss a point only where rounding puts one square's edges inside another's. */
static void verify(Arena *scratch, const Problem *block, const Curve *curve)
{
    Host *host = block->host;
    int *squares = NEW(scratch, int, block->n_sites);

    for (int point = 0; point < curve->count; point++) {
        int size = 0;

        FOR_EACH (origin, curve->sites, point) {
            squares[size] = 0;
            while (block->origin[squares[size]] != origin)
                squares[size]++;
            host_work(host, squares[size++]);
        }
        if (problem_union(block, squares, size) != curve->points[point].weight)
            host_fail(host, FAILURE_BEYOND_METHOD,
                      "It needs equal squares, and a point lies where two of them differ.");
    }
}

Curve *envelope_curve(Arena *arena, const Problem *block, const UnitGrid *grid, Weight max_weight,
                      int64_t *n_nodes)
{
    Arena *scratch = arena_open(block->host);
    Cutoffs cutoffs = {MAX_PRICE,        max_weight, INFINITE_VALUE, INFINITE_VALUE, INT32_MAX,
                       OVERFLOW_TIGHTEN, 1};
    Envelope envelope = {.block = block,
                         .schedule = schedule_create(scratch, block, grid),
                         .counted = NEW_ZEROED(scratch, int64_t, block->n_atoms)};
    const Schedule *schedule = &envelope.schedule;
    Dag *dag = envelope.dag = dag_create(scratch, &cutoffs, schedule->squares.count);

    for (; envelope.now < schedule->events.count; envelope.now++) {
        Event event = schedule->events.items[envelope.now];

        envelope.squares = list_items(&schedule->squares, event.anchor);
        envelope.n_squares = list_size(&schedule->squares, event.anchor);
        if (envelope.n_squares > UINT16_MAX)
            host_fail(block->host, FAILURE_METHOD_LIMIT, "%d squares hold one grid point.",
                      envelope.n_squares);
        for (int state = 0; state < dag->now.n_states; state++) {
            if (event.place == FIRST_GUESS)
                guess_first(&envelope, state);
            else
                pass_square(&envelope, state, (Tokens){.word = dag_key(dag, state)[event.anchor]},
                            event.place + 1);
        }
        dag_advance(dag, block->origin[envelope.squares[GREATER(event.place, 0)]], 1, 0);
    }

    Curve *curve = dag_curve(arena, dag);

    verify(scratch, block, curve);
    *n_nodes += dag->n_nodes;
    arena_close(scratch);
    return curve;
}
