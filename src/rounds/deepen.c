#include "rounds/deepen.h"

#include "rounds/round.h"

void deepen_floors(Division *division, int width, bool proves)
{
    Sweeping sweeping = round_sweeping(division, width);
    /* A floor that is raised for one target must not be cut short for the next. */
    Weight gap = division_useful_budget(division);

    for (int at = 0; at < division->n_regions && gap >= 0; at++) {
        int i = division->order[at];
        Wide before = division->regions[i]->floor;

        region_raise_floor(division->regions[i], &sweeping, gap);

        gap = saturated(gap - (division->regions[i]->floor - before));
        if (proves && division->regions[i]->floor > before)
            scoreboard_prove_line(division->board, division->record, division->least,
                                  division_floor(division), division->prices.goal);
    }
}

static Weight next_budget(const Division *division)
{
    const Record *record = division->record;
    Wide floor = division_floor(division);
    Weight searched = GREATER(saturated(division->searched - floor), -1);
    Weight step = GREATER(searched / 2, division_usual_credit(division) / 8) + 1;
    /* No selection beats the bound, which whole weights or values may have rounded. */
    Wide at_bound = seeks_least_weight(record)
                        ? record->lower - credit(division->prices.goal, record->goal.target)
                        : record->goal.max_weight - credit(division->prices.goal, record->most);
    Weight useful = division_useful_budget(division);

    step = GREATER(step, useful / 4096);

    /* Zones that are solved apart may well beat it. */
    Weight budget = GREATER(searched + step, division->split ? 0 : saturated(at_bound - floor));

    /* A round just short of the last one would be done twice. */
    return budget + step / 2 >= useful ? useful : budget;
}

/* Returns whether a wider budget could show more. */
static bool take_round(Arena *arena, Division *division, int width, Round *round)
{
    Weight budget = next_budget(division);

    *round = round_exact(arena, division, budget, width);
    division->searched = GREATER(division->searched, division_floor(division) + round->budget);
    return round->budget >= budget && budget < MAX_PRICE;
}

void deepen(Division *division, int width)
{
    ASSERT(!division->split);
    deepen_floors(division, width, true);
    for (bool goes_on = true; goes_on && !division_settled(division);) {
        Arena *arena = arena_open(division->board->host);
        Round round;

        if (division->board->wording)
            host_report(arena->host, "exact round, width %d", width);
        goes_on = take_round(arena, division, width, &round);
        round_prove(&round, division);
        round_offer(&round, division, true);
        arena_close(arena);
    }
}

Found deepen_zones(Arena *arena, Division *division, int width, bool proves, IntVector *origins,
                   Wide *weight)
{
    Found found = FOUND_TOO_WIDE;

    deepen_floors(division, width, proves);
    division->searched = division_floor(division) - 1;
    for (bool goes_on = true; goes_on && found == FOUND_TOO_WIDE;) {
        if (division_gap(division) < 0 || division_settled(division))
            return FOUND_NONE;

        Arena *scratch = arena_open(arena->host);
        Threshold wanted = scoreboard_threshold(division->board, division->record);
        Round round;

        goes_on = take_round(scratch, division, width, &round);
        if (proves)
            round_prove(&round, division);

        const CurvePoint *best = round.best == NO_POINT ? NULL : &round.curve->points[round.best];
        bool is_wanted =
            best && best->value >= wanted.least_value && best->weight <= wanted.most_weight;

        if (is_wanted &&
            (seeks_least_weight(division->record) ? best->weight <= round.weight + 1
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
