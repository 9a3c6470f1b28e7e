#include "pg/read/values.h"

#include <float.h>

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"

#include "base/sum.h"
#include "model/problem.h"

enum {
    DIGITS = 15,
    EXACT_POWERS = 22, /* of ten, in a double */
};

/* The number times a power of ten, to the nearest whole one. It works on the decimal digits, which
 * are the same everywhere. */
static WholeValue shifted_digits(double number, int exponent, bool *is_exact)
{
    char decimal[DOUBLE_SHORTEST_DECIMAL_LEN];
    const char *at = decimal;
    Wide digits = 0;

    double_to_shortest_decimal_buf(number, decimal);
    for (bool is_fraction = false; *at && *at != 'e'; at++) {
        exponent -= is_fraction;
        is_fraction |= *at == '.';
        digits = *at == '.' ? digits : 10 * digits + (*at - '0');
    }
    exponent += *at ? (int)strtol(at + 1, NULL, 10) : 0;
    for (; exponent > 0 && digits < INFINITE_VALUE; exponent--)
        digits *= 10;

    Wide divisor = 1;

    for (; exponent < 0 && divisor <= 10 * digits; exponent++)
        divisor *= 10;
    *is_exact = digits % divisor == 0;
    return (WholeValue)LESSER((digits + divisor / 2) / divisor, (Wide)INFINITE_VALUE / 2);
}

static double power_of_ten(int exponent)
{
    double power = 1;

    while (exponent-- > 0)
        power *= 10;
    return power;
}

/* `scale` is ten to the exponent if a double holds that, or else 0. It spares most numbers their
 * digits. */
static WholeValue shifted(double number, int exponent, double scale, bool *is_exact)
{
    double whole = rint(number * scale);

    *is_exact = scale > 0 && whole < 1e15 && whole / scale == number;
    return *is_exact ? (WholeValue)whole : shifted_digits(number, exponent, is_exact);
}

static int leading_exponent(double number)
{
    return (int)strtol(strchr(psprintf("%.17e", number), 'e') + 1, NULL, 10);
}

Values values_create(const Sites *sites, const Layout *layout)
{
    WholeValue *whole = NEW(sites->call->arena, WholeValue, layout->count);
    double total = column_exists(&sites->value) ? sum_value(&sites->values.total) : sites->count;
    Values values = {.exponent = DIGITS - 1 - leading_exponent(total),
                     .whole = whole,
                     .count = layout->count,
                     .are_real = column_exists(&sites->value) && sites->value.type == FLOAT4OID};
    double scale =
        values.exponent >= 0 && values.exponent <= EXACT_POWERS ? power_of_ten(values.exponent) : 0;

    for (int site = 0; site < layout->count; site++) {
        bool is_exact = false;

        whole[site] =
            shifted(sites->rows.items[layout->rank[site]].value, values.exponent, scale, &is_exact);
        values.n_rounded += !is_exact;
        values.total += whole[site];
        values.divisor = common_divisor(whole[site], values.divisor);
        host_work(&sites->call->host, 20);
    }
    return values;
}

/* About how many sites make up this value. */
static double terms_in(const Values *values, WholeValue value)
{
    return ceil(fmin((double)value / (double)GREATER(values->total, 1), 1) * values->count);
}

/* How far a sum of values may be from this number, and still be what it means. */
static WholeValue slack_at(const Values *values, double number, WholeValue value)
{
    double terms = terms_in(values, value);
    bool is_whole = number == floor(number);

    if (values->n_rounded == 0 && (is_whole || value % GREATER(values->divisor, 1) == 0))
        return 0;
    /* A sum of float4 drifts with its terms, but only that of all is sure to be meant. */
    if (values->are_real && !is_whole && value > values->total &&
        (double)(value - values->total) <= (double)value * terms * FLT_EPSILON / 2)
        return value - values->total;
    if (values->are_real && !is_whole && number < FLT_MAX && (float)number == number)
        return (WholeValue)fmin((double)value * 2 * FLT_EPSILON, (double)values->divisor / 4);
    return (WholeValue)(ceil(fmin(terms, values->n_rounded) / 2) +
                        (is_whole ? 0 : ceil((double)value * terms * DBL_EPSILON / 2)));
}

WholeValue value_at_least(const Values *values, double number)
{
    bool is_exact = false;

    if (number == 0)
        return 0;

    WholeValue value = shifted_digits(fmin(number, DBL_MAX), values->exponent, &is_exact);

    return GREATER(value - slack_at(values, number, value), 1);
}

WholeValue value_at_most(const Values *values, double number)
{
    bool is_exact = false;

    if (isinf(number) || number == 0)
        return number == 0 ? 0 : INFINITE_VALUE;

    WholeValue value = shifted_digits(number, values->exponent, &is_exact);

    return GREATER(value + slack_at(values, number, value), 1);
}

double value_as_number(const Values *values, WholeValue value)
{
    WholeValue doubt = (WholeValue)ceil(fmin(terms_in(values, value), values->n_rounded) / 2);
    WholeValue plain = value;
    char decimal[48];

    for (WholeValue unit = 10;
         doubt > 0 && unit <= value && llabs((value + unit / 2) / unit * unit - value) <= doubt;
         unit *= 10)
        plain = (value + unit / 2) / unit * unit;
    snprintf(decimal, sizeof decimal, "%llde%d", (long long)plain, -values->exponent);
    return strtod(decimal, NULL);
}
