#include "pg/profile/amounts.h"

#include "utils/builtins.h"

#include "pg/read/numbers.h"

/* The top of a type of pixel, or all nines. */
static bool is_mark(double amount)
{
    if (amount < 255 || amount > 1e15)
        return amount > 1e15;

    int64 next = (int64)amount + 1;

    if ((double)next != amount + 1)
        return false;
    if (next % 1000 != 0)
        return next == 1 << 8 || next == 1 << 15 || next == 1 << 16 ||
               next == INT64CONST(1) << 31 || next == INT64CONST(1) << 32;
    while (next % 10 == 0)
        next /= 10;
    return next == 1;
}

void amounts_add(Amounts *amounts, double amount)
{
    amounts->count++;
    sum_add(&amounts->total, amount);
    amounts->greatest = GREATER(amounts->greatest, amount);
    if (!is_mark(amount) || amount < amounts->mark) {
        amounts->greatest_unmarked = GREATER(amounts->greatest_unmarked, amount);
    } else if (amount == amounts->mark) {
        amounts->n_marks++;
    } else {
        amounts->greatest_unmarked = GREATER(amounts->greatest_unmarked, amounts->mark);
        amounts->mark = amount;
        amounts->n_marks = 1;
    }
}

static bool is_nearly_whole(double number)
{
    return fabs(number - rint(number)) <= number * 1e-7;
}

void amounts_add_spelling(Amounts *amounts, Oid type, Datum value, double amount)
{
    if (amounts->is_ungrouped)
        return;

    bool is_text = type_is_text(type);
    const char *point = is_text ? strchr(TextDatumGetCString(value), '.') : NULL;

    if (amount < 1000 && !point && amount == (int)amount) {
        amounts->n_short++;
    } else if (amount >= 1 && amount < 1000 &&
               (is_text ? point && strspn(point + 1, "0123456789") == 3
                        : is_nearly_whole(amount * 1000))) {
        amounts->n_grouped++;
        amounts->n_three_decimals += is_text || !is_nearly_whole(amount * 100);
        amounts->grouped_example = GREATER(amounts->grouped_example, amount);
    } else {
        amounts->is_ungrouped = true;
    }
}
