#include "model/scoreboard.h"

/* The sum of what each zone can hold. */
static WholeValue most_value(Arena *arena, const Problem *problem)
{
    const Zones *zones = &problem->valuation->zones;
    WholeValue *held = NEW_ZEROED(arena, WholeValue, zones->count);
    WholeValue most = 0;

    for (int site = 0; site < problem->n_sites; site++)
        held[problem_zone(problem, site)] += problem_value(problem, site);
    for (int zone = 0; zone < zones->count; zone++)
        most += LESSER(held[zone], zones->range[zone].maximum);
    arena_free(arena, held);
    return most;
}

Scoreboard *scoreboard_create(Arena *arena, const Problem *problem, Scale scale, Goal goal,
                              WholeValue first)
{
    ASSERT(first >= 0 && first <= goal.target);
    ASSERT(first == goal.target || (goal.objective == LEAST_WEIGHT && !problem->valuation->value));
    ASSERT(scale.unit > 0 && scale.value_unit > 0);

    Scoreboard *board = NEW(arena, Scoreboard, 1);
    WholeValue last = goal.target;
    int *sites =
        NEW(arena, int, first < last ? (last - first + 1) * (first + last) / 2 : problem->n_sites);
    WholeValue most = most_value(arena, problem);

    *board = (Scoreboard){.arena = arena,
                          .host = arena->host,
                          .valuation = problem->valuation,
                          .scale = scale,
                          .first = first,
                          .last = last,
                          .records = NEW(arena, Record, last - first + 1)};
    for (goal.target = first; goal.target <= last; goal.target++) {
        *scoreboard_record(board, goal.target) = (Record){
            .goal = goal, .sites = sites, .value = -1, .upper = INFINITE_WEIGHT, .most = most};
        sites += first < last ? goal.target : 0;
    }
    return board;
}

double scale_weight(const Scale *scale, Weight weight)
{
    return scale->base + ldexp((double)weight, -scale->shift);
}

WholeValue scale_value(const Scale *scale, WholeValue value)
{
    return scale->base_value + value * scale->value_unit;
}

static void announce_weight(const Scoreboard *board, const Record *record, const char *what,
                            Weight weight)
{
    if (board->wording && record->goal.target == board->last)
        host_report(board->host, "%s for %s: %.15g", what, board->wording->target,
                    scale_weight(&board->scale, weight));
}

static void announce_value(const Scoreboard *board, const char *what, WholeValue value)
{
    if (board->wording)
        host_report(board->host, "%s %.15g %s", what,
                    (double)scale_value(&board->scale, value) * board->wording->unit,
                    board->wording->fit);
}

static Weight weight_wanted(const Scale *scale, const Record *record)
{
    Weight enough = record->upper;
    double epsilon = record->goal.epsilon;

    if (enough == INFINITE_WEIGHT)
        return MAX_PRICE;
    if (enough <= record->goal.max_weight)
        return -1;
    if (epsilon > 0) {
        /* The margin keeps the promise true after the answer is rounded to float8. */
        double total = (double)enough + ldexp(scale->base, scale->shift);
        double slack = total * (epsilon / (1 + epsilon) - 1e-11);

        if (slack > 0)
            enough = slack < (double)enough ? enough - (Weight)slack : 0;
    }
    return enough <= 0 ? -1 : (enough - 1) / scale->unit * scale->unit;
}

static WholeValue value_wanted(const Scale *scale, const Record *record)
{
    if (record->goal.objective == ANY_SELECTION)
        return record->value < record->goal.target ? record->goal.target : INFINITE_VALUE;
    if (record->value < 0)
        return 0;

    double slack = record->goal.epsilon * (double)scale_value(scale, record->value) /
                   (double)scale->value_unit;

    return record->value + 1 + (WholeValue)fmin(slack, (double)INFINITE_VALUE);
}

Threshold scoreboard_threshold(const Scoreboard *board, const Record *record)
{
    ASSERT(record->value < 0 || record->upper < INFINITE_WEIGHT);
    ASSERT(record->goal.epsilon >= 0);

    const Scale *scale = &board->scale;

    if (seeks_least_weight(record))
        return (Threshold){record->goal.target, weight_wanted(scale, record)};
    return (Threshold){value_wanted(scale, record),
                       record->goal.max_weight / scale->unit * scale->unit};
}

bool scoreboard_settled(const Scoreboard *board, const Record *record)
{
    Threshold wanted = scoreboard_threshold(board, record);

    return seeks_least_weight(record) ? record->lower > wanted.most_weight
                                      : record->most < wanted.least_value;
}

Weight scoreboard_gap(const Scoreboard *board, const Record *record, Wide floor, Price price)
{
    Threshold wanted = scoreboard_threshold(board, record);

    return saturated(wanted.most_weight - floor - credit(price, wanted.least_value));
}

double record_gap(const Record *record)
{
    if (seeks_least_weight(record))
        return (double)(record->upper - record->lower) / (double)GREATER(record->upper, 1);
    return (double)(record->most - record->value) / (double)GREATER(record->most, 1);
}

/* The record that a selection of this value could improve, or NULL. */
static Record *improved_by(const Scoreboard *board, WholeValue value, Wide weight)
{
    Record *record = board->records;

    if (!seeks_least_weight(record))
        return weight <= record->goal.max_weight &&
                       (value > record->value || (value == record->value && weight < record->upper))
                   ? record
                   : NULL;
    if (value < board->first)
        return NULL;
    record = scoreboard_record(board, LESSER(value, board->last));
    /* Value to spare may let a later step do without a site. */
    return weight < record->upper ||
                   (weight == record->upper && value > record->value && board->first == board->last)
               ? record
               : NULL;
}

bool scoreboard_improves(const Scoreboard *board, WholeValue value, Wide weight)
{
    return improved_by(board, value, weight) != NULL;
}

void record_impose(Record *record, const int *origins, int count)
{
    for (int i = 0; i < count; i++)
        record->sites[i] = origins[i];
    record->value = record->count = count;
}

static bool keeps_caps(const Scoreboard *board, const int *origin, const int *sites, int count)
{
    const Valuation *valuation = board->valuation;
    WholeValue held[MAX_CAPS] = {0};
    bool keeps = true;

    for (int i = 0; i < count; i++) {
        int site = origin ? origin[sites[i]] : sites[i];

        FOR_CAPS(cap, valuation->caps, site)
        {
            held[cap] += valuation->value ? valuation->value[site] : 1;
            keeps &= held[cap] <= valuation->caps.most[cap];
        }
    }
    return keeps;
}

/* Without `origin`, the sites are numbered as in the instance already. */
static void offer(Scoreboard *board, const int *origin, const int *sites, int count,
                  WholeValue value, Wide weight)
{
    ASSERT(weight >= 0 && value >= 0);

    Record *record = improved_by(board, value, weight);

    if (!record || (board->valuation->caps.count > 0 && !keeps_caps(board, origin, sites, count)))
        return;
    if (board->first < board->last) /* any so many of the sites will do */
        count = (int)record->goal.target;
    for (int i = 0; i < count; i++)
        record->sites[i] = origin ? origin[sites[i]] : sites[i];
    /* A curve does not count what is beyond the target. */
    value = board->valuation->value ? 0 : count;
    for (int i = 0; i < count && board->valuation->value; i++)
        value += board->valuation->value[record->sites[i]];
    if (!seeks_least_weight(record) && value > record->value)
        announce_value(board, "answer:", value);
    if (seeks_least_weight(record) && weight < record->upper)
        announce_weight(board, record, "answer", (Weight)weight);
    record->count = count;
    record->value = value;
    record->upper = (Weight)weight;
    host_work(board->host, count);
}

void scoreboard_offer(Scoreboard *board, const Problem *problem, const int *sites, int count,
                      WholeValue value, Wide weight)
{
    ASSERT(count <= problem->n_sites);
    ASSERT(value <= problem_sum(problem, sites, count));
    offer(board, problem->origin, sites, count, value, weight);
}

void scoreboard_offer_origins(Scoreboard *board, const int *origins, int count, WholeValue value,
                              Wide weight)
{
    offer(board, NULL, origins, count, value, weight);
}

Scoreboard *scoreboard_beside(Arena *arena, const Scoreboard *board, Goal goal, const Problem *rest,
                              WholeValue value, Wide weight)
{
    goal = (Goal){goal.objective, GREATER(goal.target - value, 0),
                  saturated(goal.max_weight - weight), 0};

    return scoreboard_create(arena, rest, board->scale, goal, goal.target);
}

void scoreboard_offer_beside(Scoreboard *board, const Scoreboard *rest, const IntVector *taken,
                             WholeValue value, Wide weight)
{
    ASSERT(rest->first == rest->last);

    const Record *part = rest->records;

    if (part->value < 0 || !improved_by(board, value + part->value, weight + part->upper))
        return;

    int *sites = NEW(rest->arena, int, taken->count + part->count);

    for (int i = 0; i < taken->count + part->count; i++)
        sites[i] = i < taken->count ? taken->items[i] : part->sites[i - taken->count];
    offer(board, NULL, sites, taken->count + part->count, value + part->value,
          weight + part->upper);
    arena_free(rest->arena, sites);
}

void scoreboard_adopt(Scoreboard *board, const Problem *problem, const Scoreboard *other)
{
    for (WholeValue target = other->first; target <= other->last; target++) {
        const Record *record = scoreboard_record(other, target);

        if (record->value < 0)
            continue;

        Arena *scratch = arena_open(board->host);
        IntVector sites = problem_sites_from(scratch, problem, record->sites, record->count);

        if (sites.count == record->count)
            scoreboard_offer(board, problem, sites.items, sites.count, record->value,
                             problem_union(problem, sites.items, sites.count));
        arena_close(scratch);
    }
}

void scoreboard_prove_weight(Scoreboard *board, Record *record, Wide bound)
{
    ASSERT(seeks_least_weight(record));

    Weight unit = board->scale.unit;
    Weight rounded = (saturated(bound) + unit - 1) / unit * unit;

    if (bound > record->lower && LESSER(rounded, record->upper) > record->lower) {
        record->lower = LESSER(rounded, record->upper);
        announce_weight(board, record, "bound", record->lower);
    }
}

void scoreboard_prove_value(Scoreboard *board, WholeValue most)
{
    ASSERT(!seeks_least_weight(board->records));

    Record *record = board->records;

    most = GREATER(most, record->value);
    if (most < record->most) {
        record->most = most;
        announce_value(board, "bound: at most", most);
    }
}

void scoreboard_prove_line(Scoreboard *board, Record *record, WholeValue least, Wide floor,
                           Price price)
{
    ASSERT(price.mantissa >= 0);

    Threshold wanted = scoreboard_threshold(board, record);

    if (!seeks_least_weight(record)) {
        scoreboard_prove_value(board, GREATER(price_affords(price, wanted.most_weight - floor),
                                              wanted.least_value - 1));
        return;
    }
    for (WholeValue target = GREATER(least, board->first); target <= record->goal.target; target++)
        scoreboard_prove_weight(
            board, scoreboard_record(board, target),
            LESSER(floor + credit(price, target), (Wide)wanted.most_weight + 1));
}

void scoreboard_prove_settled(Scoreboard *board, Record *record)
{
    scoreboard_prove_line(board, record, record->goal.target, INFINITE_WEIGHT, price_of(0));
}
