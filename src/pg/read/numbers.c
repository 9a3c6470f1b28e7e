#include "pg/read/numbers.h"

#include "catalog/pg_type.h"
#include "common/shortest_dec.h"
#include "mb/pg_wchar.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/numeric.h"

enum {
    MAX_SHOWN = 60, /* bytes of a text in a message */
};

bool type_is_text(Oid type)
{
    return type == TEXTOID || type == VARCHAROID || type == BPCHAROID;
}

Column numbers_demand(const Source *source, Column column, bool may_be_text)
{
    if (column_exists(&column) && !type_is_numeric(column.type) &&
        !(may_be_text && type_is_text(column.type)))
        column_reject_type(source, &column, "a number", NUMERICOID);
    return column;
}

/* PostgreSQL keeps LC_NUMERIC at "C", so the decimal mark is a point. */
static double parse_plain(const char *text)
{
    const char *spaces = " \t\r\n";
    const char *start = text + strspn(text, spaces);
    const char *end = start + strspn(start, "0123456789+-.eE");
    char *parsed = NULL;
    double number = strtod(start, &parsed);

    return parsed == end && end > start && end[strspn(end, spaces)] == '\0' ? number : NAN;
}

#define BEFORE_THOUSANDS "(?=[0-9]{3}([^0-9]|$))"

static const char *replaced(const char *expression, const char *from, const char *to)
{
    return psprintf("replace(%s, %s, '%s')", expression, quote_literal_cstr(from), to);
}

/* Only before three digits, so that no decimal mark in another row is lost. */
static const char *ungrouped(const char *expression, const char *marks)
{
    return psprintf("regexp_replace(%s, %s, '', 'g')", expression,
                    quote_literal_cstr(psprintf("[%s]" BEFORE_THOUSANDS, marks)));
}

/* For digits with marks between them. */
static const char *cure_for_marks(const char *number, const char *expression, const char *name)
{
    const char *comma = strrchr(number, ',');
    const char *point = strrchr(number, '.');
    const char *other = number + strspn(number, "0123456789,.");

    if (*other)
        expression = ungrouped(expression, pnstrdup(other, pg_mblen(other)));
    if (!comma && point == strchr(number, '.'))
        return psprintf("pass a query with %s AS %s", expression, name);
    if (!comma)
        return psprintf("pass a query with %s AS %s", ungrouped(expression, "."), name);
    if ((point && point > comma) || comma != strchr(number, ','))
        return psprintf("pass a query with %s AS %s", ungrouped(expression, ","), name);
    if (point)
        expression = ungrouped(expression, ".");
    if (point || *other || strlen(comma + 1) != 3 || comma - number > 3 || *number == '0')
        return psprintf("pass a query with %s AS %s", replaced(expression, ",", "."), name);
    return psprintf("if its comma separates thousands, pass a query with %s AS %s; if it marks "
                    "decimals, with %s AS %s",
                    ungrouped(expression, ","), name, replaced(expression, ",", "."), name);
}

/* A cure changes only what this value shows, so a row of another form is an error again. */
static const char *cure_for_text(const char *text, const char *name)
{
    const char *start = strpbrk(text, "0123456789");
    const char *end = text + strlen(text);

    if (!start)
        return psprintf("Correct it. If it stands for 0, pass a query with CASE WHEN %s = %s THEN "
                        "'0' ELSE %s END AS %s.",
                        name, quote_literal_cstr(text), name, name);
    while (!strchr("0123456789", end[-1]))
        end--;

    const char *number = pnstrdup(start, end - start);
    const char *before = pnstrdup(text, start - text);
    const char *unit = end[strspn(end, " ")] ? end : before;
    bool has_unit = unit[strspn(unit, " ")] != '\0';

    /* Neither "<5" nor "10-20" nor "1e3x" is one number. */
    if (strpbrk(before, "<>~-.,(") || strpbrk(end, "+-") ||
        strpbrk(number, "-/:;()abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"))
        return "Put one plain number in its place, or leave the row out.";
    if (!has_unit)
        return psprintf("To read it, %s.", cure_for_marks(number, name, name));
    return psprintf("If the whole column is in \"%s\", %s.", unit + strspn(unit, " "),
                    cure_for_marks(number, replaced(name, unit, ""), name));
}

void number_reject(const Source *source, const Column *column, const Datum *values,
                   const bool *nulls, const char *rule)
{
    const char *name = quote_identifier(column->name);
    const char *where = psprintf("column \"%s\" in %s", column->name, source_row(source));

    if (nulls[column->place])
        ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s is NULL", where),
                errhint("Say what NULL stands for, as in coalesce(%s, %s) AS %s.", name,
                        type_is_text(column->type) ? "'0'" : "0", name));

    double number = number_as_double(column->type, values[column->place]);

    if (isnan(number) && type_is_text(column->type)) {
        const char *shown = TextDatumGetCString(values[column->place]);

        shown = pnstrdup(shown, pg_mbcliplen(shown, (int)strlen(shown), MAX_SHOWN));
        ereport(ERROR, errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
                errmsg("%s is \"%s\", which is not a plain number", where, shown),
                errhint("%s", cure_for_text(shown, name)));
    }
    ereport(ERROR, errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
            errmsg("%s is %s", where, float8out_internal(number)),
            errhint("%s Correct it, or leave the row out.", rule));
}

bool type_is_numeric(Oid type)
{
    return type == INT2OID || type == INT4OID || type == INT8OID || type == FLOAT4OID ||
           type == FLOAT8OID || type == NUMERICOID;
}

double number_as_double(Oid type, Datum value)
{
    switch (type) {
    case INT2OID:
        return DatumGetInt16(value);
    case INT4OID:
        return DatumGetInt32(value);
    case INT8OID:
        return (double)DatumGetInt64(value);
    case FLOAT4OID:
        return DatumGetFloat4(value);
    case FLOAT8OID:
        return DatumGetFloat8(value);
    case NUMERICOID:
        return DatumGetFloat8(DirectFunctionCall1(numeric_float8_no_overflow, value));
    default:
        return parse_plain(TextDatumGetCString(value));
    }
}

static int compare_numeric(Datum value, int64 whole)
{
    return DatumGetInt32(
        DirectFunctionCall2(numeric_cmp, value, NumericGetDatum(int64_to_numeric(whole))));
}

bool number_as_whole(Oid type, Datum value, int64 *whole)
{
    if (type == INT8OID) {
        *whole = DatumGetInt64(value);
        return true;
    }
    if (type == NUMERICOID) {
        if (compare_numeric(value, PG_INT64_MIN) < 0 || compare_numeric(value, PG_INT64_MAX) > 0)
            return false;
        *whole = DatumGetInt64(DirectFunctionCall1(numeric_int8, value));
        return compare_numeric(value, *whole) == 0;
    }

    double number = type_is_numeric(type) ? number_as_double(type, value) : NAN;

    if (!(number >= -0x1p63 && number < 0x1p63))
        return false;
    *whole = (int64)number;
    return (double)*whole == number;
}

double number_read_decimal(const Source *source, const Column *column, const Datum *values,
                           const bool *nulls)
{
    double amount = number_read_amount(source, column, values, nulls);
    char decimal[FLOAT_SHORTEST_DECIMAL_LEN];

    if (column->type != FLOAT4OID)
        return amount;
    float_to_shortest_decimal_buf((float)amount, decimal);
    return strtod(decimal, NULL);
}
