#include "rounds/deepen.h"

#include "rounds/round.h"

void deepen_floors(Priced *priced, int width, bool proves)
{
    Sweeping sweeping = round_sweeping(priced, width);
    /* A floor that is raised for one target must not be cut short for the next. */
    Weight gap = priced_useful_budget(priced);

    for (int at = 0; at < priced->n_regions && gap >= 0; at++) {
        int i = priced->order[at];
        Wide before = priced->regions[i]->floor;

        region_raise_floor(priced->regions[i], &sweeping, gap);

        gap = saturated(gap - (priced->regions[i]->floor - before));
        if (proves && priced->regions[i]->floor > before)
            scoreboard_prove_line(priced->board, priced->record, priced->least,
                                  priced_floor(priced), priced->prices.goal);
    }
}

static Weight next_budget(const Priced *priced)
{
    const Record *record = priced->record;
    Wide floor = priced_floor(priced);
    Weight searched = GREATER(saturated(priced->searched - floor), -1);
    Weight step = GREATER(searched / 2, priced_usual_credit(priced) / 8) + 1;
    /* No selection beats the bound, which whole weights or values may have rounded. */
    Wide at_bound = seeks_least_weight(record)
                        ? record->lower - credit(priced->prices.goal, record->goal.target)
                        : record->goal.max_weight - credit(priced->prices.goal, record->most);
    Weight useful = priced_useful_budget(priced);

    step = GREATER(step, useful / 4096);

    /* Zones that are solved apart may well beat it. */
    Weight budget = GREATER(searched + step, priced->split ? 0 : saturated(at_bound - floor));

    /* A round just short of the last one would be done twice. */
    return budget + step / 2 >= useful ? useful : budget;
}

/* Returns whether a wider budget could show more. */
static bool take_round(Arena *arena, Priced *priced, int width, Round *round)
{
    Weight budget = next_budget(priced);

    *round = round_exact(arena, priced, budget, width);
    priced->searched = GREATER(priced->searched, priced_floor(priced) + round->budget);
    return round->budget >= budget && budget < MAX_PRICE;
}

void deepen(Priced *priced, int width)
{
    ASSERT(!priced->split);
    deepen_floors(priced, width, true);
    for (bool goes_on = true; goes_on && !priced_settled(priced);) {
        Arena *arena = arena_open(priced->board->host);
        Round round;

        if (priced->board->wording)
            host_report(arena->host, "exact round, width %d", width);
        goes_on = take_round(arena, priced, width, &round);
        round_prove(&round, priced);
        round_offer(&round, priced, true);
        arena_close(arena);
    }
}

Found deepen_zones(Arena *arena, Priced *priced, int width, bool proves, IntVector *origins,
                   Wide *weight)
{
    Found found = FOUND_TOO_WIDE;

    deepen_floors(priced, width, proves);
    priced->searched = priced_floor(priced) - 1;
    for (bool goes_on = true; goes_on && found == FOUND_TOO_WIDE;) {
        if (priced_gap(priced) < 0 || priced_settled(priced))
            return FOUND_NONE;

        Arena *scratch = arena_open(arena->host);
        Wanted wanted = scoreboard_wanted(priced->board, priced->record);
        Round round;

        goes_on = take_round(scratch, priced, width, &round);
        if (proves)
            round_prove(&round, priced);

        const CurvePoint *best = round.best == NO_POINT ? NULL : &round.curve->points[round.best];
        bool is_wanted =
            best && best->value >= wanted.least_value && best->weight <= wanted.most_weight;

        if (is_wanted && (seeks_least_weight(priced->record) ? best->weight <= round.weight + 1
                                                             : round.weight >= wanted.most_weight))
            found = FOUND_BEST;
        else if (round.weight >= wanted.most_weight && round.value <= wanted.least_value)
            found = FOUND_NONE;
        if (found == FOUND_BEST || (found == FOUND_TOO_WIDE && !goes_on))
            curve_sites(arena, round.curve, round.best, origins);
        *weight = best ? best->weight : 0;
        arena_close(scratch);
    }
    return found;
}
