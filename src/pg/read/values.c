#include "pg/read/values.h"

#include "base/sum.h"

enum {
    DIGITS = 15,
};

/* A long double keeps the product's error below that of the number itself. */
static Value rounded(long double number, long double scale)
{
    return (Value)roundl(fminl(number * scale, (long double)INFINITE_VALUE / 2));
}

Values values_create(const Sites *sites, const Layout *layout)
{
    Value *whole = NEW(sites->call->arena, Value, layout->count);
    Sum sum = {0};

    for (int row = 0; row < sites->count; row++)
        sum_add(&sum, sites->rows.items[row].value);

    double total = sum_value(&sum);
    int exponent = DIGITS - 1 - (total > 0 ? (int)floor(log10(total)) : 0);
    long double scale = powl(10, exponent);

    for (int site = 0; site < layout->count; site++)
        whole[site] = rounded(sites->rows.items[layout->rank[site]].value, scale);
    host_work(&sites->call->host, 20 * (int64_t)layout->count);
    return (Values){exponent, whole};
}

Value value_from_number(const Values *values, double number)
{
    Value value = rounded(number, powl(10, values->exponent));

    return number > 0 ? GREATER(value, 1) : 0;
}

double value_as_number(const Values *values, Value value)
{
    char decimal[48];

    snprintf(decimal, sizeof decimal, "%llde%d", (long long)value, -values->exponent);
    return strtod(decimal, NULL);
}
