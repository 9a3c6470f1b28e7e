#include "model/scoreboard.h"

#include <math.h>

Scoreboard *scoreboard_create(Arena *arena, Scale scale, int first, int last, double epsilon)
{
    Scoreboard *board = NEW(arena, Scoreboard, 1);
    int64_t n_counts = (int64_t)last - first + 1;
    int *sites = NEW(arena, int, n_counts *((int64_t)first + last) / 2);

    *board = (Scoreboard){.arena = arena,
                          .host = arena->host,
                          .scale = scale,
                          .first = first,
                          .last = last,
                          .records = NEW(arena, Record, n_counts)};
    for (int count = first; count <= last; count++) {
        *scoreboard_record(board, count) =
            (Record){.goal = {LEAST_WEIGHT, count, INFINITE_WEIGHT, epsilon},
                     .upper = count > 0 ? INFINITE_WEIGHT : 0,
                     .sites = sites};
        sites += count;
    }
    return board;
}

Scoreboard *scoreboard_for_most(Arena *arena, const Problem *problem, Scale scale,
                                Weight max_weight, double epsilon)
{
    Scoreboard *board = scoreboard_create(arena, scale, 0, 0, epsilon);

    *board->records = (Record){.goal = {MOST_SITES, 0, max_weight, epsilon},
                               .sites = NEW(arena, int, problem->n_sites),
                               .most = problem->n_sites};
    return board;
}

Scoreboard *scoreboard_probe(Arena *arena, Scoreboard *parent, int p)
{
    Scoreboard *board = scoreboard_create(arena, parent->scale, p, p, 0);

    board->records->goal = (Goal){ANY_SELECTION, p, parent->records->goal.max_weight, 0};
    board->parent = parent;
    board->quiet = true;
    return board;
}

static bool seeks_most(const Scoreboard *board)
{
    return board->records->goal.objective == MOST_SITES;
}

double scale_weight(const Scale *scale, Weight weight)
{
    return scale->base + ldexp((double)weight, -scale->shift);
}

static void announce(const Scoreboard *board, int count, const char *what, Weight weight)
{
    if (!board->quiet && count == board->last)
        host_report(board->host, "%s for %d squares: %.15g", what, count + board->scale.n_fixed,
                    scale_weight(&board->scale, weight));
}

bool scoreboard_wants(const Scoreboard *board, int count, Wide weight)
{
    if (seeks_most(board))
        return count > board->records->count && weight <= board->records->goal.max_weight;
    return count >= board->first && count <= board->last &&
           weight < scoreboard_record(board, count)->upper;
}

void record_impose(Record *record, const int *origins, int count)
{
    for (int i = 0; i < count; i++)
        record->sites[i] = origins[i];
    record->count = count;
}

/* Without `origin`, the sites are numbered as in the instance already. */
static void offer(Scoreboard *board, const int *origin, const int *sites, int count, Wide weight)
{
    Host *host = board->host;
    int64_t work = 0;

    for (; board && scoreboard_wants(board, count, weight); board = board->parent) {
        Record *record = seeks_most(board) ? board->records : scoreboard_record(board, count);

        for (int i = 0; i < count; i++)
            record->sites[i] = origin ? origin[sites[i]] : sites[i];
        record->count = count;
        record->upper = (Weight)weight;
        if (!seeks_most(board)) {
            announce(board, count, "answer", record->upper);
            work = count;
        } else if (!board->quiet) {
            host_report(board->host, "answer: %d squares fit", count + board->scale.n_fixed);
        }
    }
    host_work(host, work);
}

void scoreboard_offer(Scoreboard *board, const Problem *problem, const int *sites, int count,
                      Wide weight)
{
    offer(board, problem->origin, sites, count, weight);
}

void scoreboard_offer_origins(Scoreboard *board, const int *origins, int count, Wide weight)
{
    offer(board, NULL, origins, count, weight);
}

void scoreboard_adopt(Scoreboard *board, const Problem *problem, const Scoreboard *other)
{
    for (int count = board->first; count <= board->last; count++) {
        const Record *record = scoreboard_record(other, count);

        if (record->upper == INFINITE_WEIGHT)
            continue;

        Arena *scratch = arena_open(board->host);
        IntVector sites = problem_sites_from(scratch, problem, record->sites, count);

        if (sites.count == count)
            scoreboard_offer(board, problem, sites.items, count,
                             problem_union(problem, sites.items, count));
        arena_close(scratch);
    }
}

static void prove_most(Scoreboard *board, int most)
{
    if (most >= board->records->most)
        return;
    board->records->most = most;
    if (!board->quiet)
        host_report(board->host, "bound: at most %d squares fit", most + board->scale.n_fixed);
}

static void prove_least(Scoreboard *board, int count, Wide bound)
{
    Record *record = scoreboard_record(board, count);
    Weight unit = board->scale.unit;
    Weight rounded = (saturated(bound) + unit - 1) / unit * unit;

    if (bound > record->lower && LESSER(rounded, record->upper) > record->lower) {
        record->lower = LESSER(rounded, record->upper);
        announce(board, count, "bound", record->lower);
    }
}

void scoreboard_prove(Scoreboard *board, int count, Wide bound)
{
    for (; board; board = board->parent) {
        if (!seeks_most(board)) {
            prove_least(board, count, bound);
            bound = scoreboard_record(board, count)->lower;
        } else if (bound > board->records->goal.max_weight) {
            prove_most(board, count - 1);
        }
    }
}

void scoreboard_prove_line(Scoreboard *board, int least, int p, Wide floor, Weight price)
{
    Weight limit = scoreboard_limit(board, p);

    for (Scoreboard *heard = board; heard && price > 0; heard = heard->parent) {
        Wide most = (heard->records->goal.max_weight - floor) / price;

        if (seeks_most(heard) && most < heard->records->most)
            prove_most(heard, GREATER((int)most, least - 1));
    }
    for (int count = GREATER(least, board->first); count <= p; count++)
        scoreboard_prove(board, count, LESSER(floor + (Wide)price * count, (Wide)limit + 1));
}

Weight scoreboard_limit(const Scoreboard *board, int count)
{
    const Scale *scale = &board->scale;
    const Goal *goal = &scoreboard_record(board, count)->goal;
    Weight upper = scoreboard_record(board, count)->upper;
    Weight enough = upper;

    if (goal->objective == ANY_SELECTION) {
        enough = count <= board->parent->records->count ? 0 : goal->max_weight + 1;
    } else if (goal->epsilon > 0) {
        /* The margin keeps the promise true after the answer is rounded to float8. */
        double total = (double)upper + ldexp(scale->base, scale->shift);
        double slack = total * (goal->epsilon / (1 + goal->epsilon) - 1e-11);

        if (slack > 0)
            enough = slack < (double)upper ? upper - (Weight)slack : 0;
    }
    return enough <= 0 ? -1 : (enough - 1) / scale->unit * scale->unit;
}

bool scoreboard_settled(const Scoreboard *board, int target)
{
    const Record *record = scoreboard_record(board, target);
    int n_fixed = board->scale.n_fixed;

    if (seeks_most(board))
        return record->most + n_fixed <= (1 + record->goal.epsilon) * (record->count + n_fixed);
    return record->lower > scoreboard_limit(board, target);
}
