#include "report/facts.h"

#include "report/words.h"

double in_people(double figure)
{
    return figure >= 10 ? round(figure) : figure >= 1 ? round(figure * 10) / 10 : figure;
}

Slot slot_people(const Text *text, double people)
{
    return PHRASE(text, W_PEOPLE, slot_number(text, in_people(people)));
}

Slot slot_percent(const Text *text, double share)
{
    double percent = 100 * share;
    double unit = percent > 0 && percent < 10 ? pow(10, floor(log10(fmax(percent, 1e-9))) - 1) : 1;

    bool is_round = fabs(percent * 10 - round(percent * 10)) < 1e-9; /* as a user gave it */

    return PHRASE(text, W_PERCENT,
                  slot_number(text, is_round ? percent : round(percent / unit) * unit));
}

Slot slot_length(const Text *text, const Report *report, double length)
{
    if (report->reading.measure == MEASURE_IN_OWN_UNITS)
        return PHRASE(text, W_MAP_UNITS, slot_number(text, length));
    return length >= 10000 ? PHRASE(text, W_KILOMETRES, slot_number(text, length / 1000))
                           : PHRASE(text, W_METRES, slot_number(text, length));
}

Slot slot_value(const Text *text, const Report *report, double value)
{
    Slot number = slot_number(text, value);

    if (!report->reading.value_column)
        return PHRASE(text, W_SITES, number);
    return report->unit ? PHRASE(text, W_VALUE_IN_UNIT, number, slot_name(text, report->unit))
                        : PHRASE(text, W_VALUE_ALONE, number);
}

Slot slot_built(const Text *text, const Report *report, const Totals *totals)
{
    return PHRASE(text, report->reading.value_column ? W_BUILT : W_BUILT_SITES,
                  slot_value(text, report, totals->value),
                  PHRASE(text, W_SITES, slot_number(text, totals->n_sites)));
}

Slot slot_affected(const Text *text, const Report *report, const Totals *totals)
{
    return PHRASE(text, report->impact_is_people ? W_AFFECTS : W_AFFECTS_WEIGHED,
                  slot_people(text, totals->affected),
                  PHRASE(text, W_IMPACT, slot_number(text, totals->impact)));
}

Slot slot_area(const Text *text, int number)
{
    char letters[8] = {0};
    char *first = &letters[sizeof letters - 1];

    for (; number >= 0; number = number / 26 - 1)
        *--first = (char)('A' + number % 26);
    return slot_name(text, first);
}

const char *heading_of_value(const Text *text, const Report *report)
{
    if (!report->reading.value_column)
        return W_COLUMN_SITES;
    return report->unit ? slot_name(text, report->unit).markup : W_COLUMN_VALUE;
}
