#include "solver/ledger.h"

#include <math.h>

#include "solver/fullest.h"

Ledger *ledger_create(Arena *arena, Terms terms, int first, int last)
{
    Ledger *ledger = NEW(arena, Ledger, 1);
    int64_t n_counts = (int64_t)last - first + 1;
    int *squares = NEW(arena, int, n_counts *((int64_t)first + last) / 2);

    *ledger = (Ledger){.arena = arena,
                       .host = arena->host,
                       .terms = terms,
                       .first = first,
                       .last = last,
                       .records = NEW(arena, Record, n_counts)};
    for (int count = first; count <= last; count++) {
        *ledger_record(ledger, count) =
            (Record){.upper = count > 0 ? INFINITE_WEIGHT : 0, .squares = squares};
        squares += count;
    }
    return ledger;
}

double terms_weight(const Terms *terms, Weight weight)
{
    return terms->base + ldexp((double)weight, -terms->shift);
}

static void announce(const Ledger *ledger, int count, const char *what, Weight weight)
{
    if (!ledger->quiet && count == ledger->last)
        host_report(ledger->host, "%s for %d squares: %.15g", what, count + ledger->terms.n_fixed,
                    terms_weight(&ledger->terms, weight));
}

bool ledger_wants(const Ledger *ledger, int count, Wide weight)
{
    return count >= ledger->first && count <= ledger->last &&
           weight < ledger_record(ledger, count)->upper;
}

/* Without `origin`, the squares are numbered as in the instance already. */
static void offer(Ledger *ledger, const int *origin, const int *squares, int count, Wide weight)
{
    if (!ledger_wants(ledger, count, weight))
        return;

    Record *record = ledger_record(ledger, count);

    for (int i = 0; i < count; i++)
        record->squares[i] = origin ? origin[squares[i]] : squares[i];
    record->upper = (Weight)weight;
    announce(ledger, count, "answer", record->upper);

    Fullest *fullest = ledger->fullest;

    if (fullest && weight <= fullest->budget)
        fullest_offer(ledger->host, fullest, NULL, record->squares, count);
    host_work(ledger->host, count);
}

void ledger_offer(Ledger *ledger, const Problem *problem, const int *squares, int count,
                  Wide weight)
{
    offer(ledger, problem->origin, squares, count, weight);
}

void ledger_offer_origins(Ledger *ledger, const int *origins, int count, Wide weight)
{
    offer(ledger, NULL, origins, count, weight);
}

void ledger_adopt(Ledger *ledger, const Problem *problem, const Ledger *other)
{
    for (int count = ledger->first; count <= ledger->last; count++) {
        const Record *record = ledger_record(other, count);

        if (record->upper == INFINITE_WEIGHT)
            continue;

        Arena *scratch = arena_open(ledger->host);
        IntVector squares = problem_squares_from(scratch, problem, record->squares, count);

        if (squares.count == count)
            ledger_offer(ledger, problem, squares.items, count,
                         problem_union(problem, squares.items, count));
        arena_close(scratch);
    }
}

void ledger_prove(Ledger *ledger, int count, Wide bound)
{
    Record *record = ledger_record(ledger, count);
    Weight unit = ledger->terms.unit;

    if (bound <= record->lower)
        return;

    Weight rounded = (saturated(bound) + unit - 1) / unit * unit;

    if (LESSER(rounded, record->upper) > record->lower) {
        record->lower = LESSER(rounded, record->upper);
        announce(ledger, count, "bound", record->lower);
    }
    if (ledger->fullest && record->lower > ledger->fullest->budget)
        fullest_prove(ledger->host, ledger->fullest, count - 1);
}

void ledger_prove_line(Ledger *ledger, int least, int p, Wide floor, Weight price)
{
    Fullest *fullest = ledger->fullest;
    Weight limit = ledger_limit(ledger, p);

    if (fullest && price > 0) {
        Wide most = (fullest->budget - floor) / price;

        if (most < fullest->bound)
            fullest_prove(ledger->host, fullest, GREATER((int)most, least - 1));
    }
    for (int count = GREATER(least, ledger->first); count <= p; count++)
        ledger_prove(ledger, count, LESSER(floor + (Wide)price * count, (Wide)limit + 1));
}

Weight ledger_limit(const Ledger *ledger, int count)
{
    const Terms *terms = &ledger->terms;
    Weight upper = ledger_record(ledger, count)->upper;
    Weight enough = upper;

    if (ledger->fullest) {
        enough = count <= ledger->fullest->count ? 0 : ledger->fullest->budget + 1;
    } else if (terms->epsilon > 0) {
        /* The margin keeps the promise true after the answer is rounded to float8. */
        double total = (double)upper + ldexp(terms->base, terms->shift);
        double slack = total * (terms->epsilon / (1 + terms->epsilon) - 1e-11);

        if (slack > 0)
            enough = slack < (double)upper ? upper - (Weight)slack : 0;
    }
    return enough <= 0 ? -1 : (enough - 1) / terms->unit * terms->unit;
}

bool ledger_settled(const Ledger *ledger, int count)
{
    return ledger_record(ledger, count)->lower > ledger_limit(ledger, count);
}
