#include "pg/check/figures.h"

#include "utils/builtins.h"
#include "utils/float.h"

#include "pg/read/numbers.h"
#include "pg/read/raster.h"

enum {
    ENOUGH_ROWS = 10,      /* for a coincidence to be unlikely */
    FAR_ABOVE = 4,         /* the others, for a mark to stand out */
    LEAST_ROW_MARK = 9999, /* smaller ones are plain numbers in a table */
};

typedef struct Figures {
    const Source *source;
    const Column *column;
    const Amounts *amounts;
    bool are_weights;
} Figures;

static void check_each(const Subject *subject, void (*check)(const Subject *, const Figures *))
{
    const People *people = subject->people;
    const Sites *sites = subject->sites;
    Figures all[] = {{people->source, people->is_raster ? &people->layer.column : &people->weight,
                      &subject->profile->weights, true},
                     {sites->source, &sites->value, &sites->values, false},
                     {sites->source, &sites->cost, &sites->costs, false}};

    for (size_t i = 0; i < lengthof(all); i++)
        if (column_exists(all[i].column))
            check(subject, &all[i]);
}

static void check_points(const Subject *subject, const Figures *figures)
{
    const Amounts *amounts = figures->amounts;
    const char *name = quote_identifier(figures->column->name);
    bool is_text = type_is_text(figures->column->type);

    /* Numbers have lost their last zeros, so they must show more: fractions are seldom mixed with
     * many whole ones. */
    if (amounts->is_ungrouped || amounts->n_grouped == 0 ||
        (is_text ? amounts->n_short == 0 && !figures->are_weights
                 : 2 * amounts->n_three_decimals < amounts->n_grouped ||
                       3 * amounts->n_short < amounts->n_grouped))
        return;
    REMARK(
        subject->call, WARNING,
        psprintf("the points in column \"%s\" of %s look like separators of thousands, but are "
                 "read as decimal points",
                 figures->column->name, figures->source->argument),
        errcode(ERRCODE_INVALID_TEXT_REPRESENTATION),
        errdetail("Each has three digits after it, as in %.3f, and no other value reaches 1000.",
                  amounts->grouped_example),
        is_text
            ? errhint("If that stands for %.0f, pass a query with replace(%s, '.', '') AS %s.",
                      amounts->grouped_example * 1000, name, name)
            : errhint(
                  "If that stands for %.0f, load the column again as text, and remove its points.",
                  amounts->grouped_example * 1000));
}

void check_thousands(const Subject *subject)
{
    check_each(subject, check_points);
}

static bool has_mark(const Amounts *amounts, bool is_raster)
{
    bool is_common = amounts->n_marks >= ENOUGH_ROWS && 20 * amounts->n_marks >= amounts->count &&
                     amounts->n_marks < amounts->count;

    if (amounts->n_marks == 0 || (!is_raster && amounts->mark < LEAST_ROW_MARK))
        return false;
    if (amounts->mark > 1e15)
        return amounts->greatest_unmarked < 1e9;
    return is_common || amounts->mark > FAR_ABOVE * amounts->greatest_unmarked;
}

static void check_mark(const Subject *subject, const Figures *figures)
{
    const Amounts *amounts = figures->amounts;
    bool is_raster = figures->are_weights && subject->people->is_raster;
    const char *name = quote_identifier(figures->column->name);
    const char *mark = float8out_internal(amounts->mark);

    if (!has_mark(amounts, is_raster))
        return;
    REMARK(subject->call, WARNING,
           psprintf(
               "column \"%s\" of %s holds %s, which looks like a mark for no data, but is counted",
               figures->column->name, figures->source->argument, mark),
           errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
           errdetail("It is in " INT64_FORMAT " of " INT64_FORMAT
                     " %s, and the greatest other value is %.9g.",
                     amounts->n_marks, amounts->count,
                     is_raster ? "inhabited cells near the sites" : "rows",
                     amounts->greatest_unmarked),
           is_raster ? errhint("If it marks no data, pass a query with %s.",
                               raster_without(&subject->people->layer, psprintf("= %s", mark),
                                              amounts->mark, !subject->profile->has_no_data))
                     : errhint("If it marks no data, correct those rows, or pass a query with "
                               "WHERE %s::float8 <> %s.",
                               name, mark));
}

void check_no_data_marks(const Subject *subject)
{
    check_each(subject, check_mark);
}

void check_crowding(const Subject *subject)
{
    const Profile *profile = subject->profile;
    const double least_km2 = 0.25;

    if (profile->is_irregular || profile->crowded_area < least_km2 ||
        4 * profile->crowded_weight < sum_value(&profile->weights.total) ||
        has_mark(&profile->weights, subject->people->is_raster))
        return;
    REMARK(subject->call, WARNING,
           psprintf("cells of people hold up to %.0f on a square kilometre, which no place does",
                    profile->densest),
           errcode(ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE),
           errdetail("%.3g square kilometres are that crowded.", profile->crowded_area),
           errhint("Each cell must hold its number of people. Multiply a density by the cell's "
                   "area; and if the file has a scale, "
                   "apply it with gdal_translate -unscale -ot Float32 before loading."));
}

bool looks_like_total(double row, double others)
{
    return row > 0 && fabs(row - others) <= row * 1e-6;
}

static void check_total(const Subject *subject, const Figures *figures)
{
    const Amounts *amounts = figures->amounts;

    if (amounts->count >= ENOUGH_ROWS && amounts->greatest > 2 * (double)amounts->count &&
        looks_like_total(amounts->greatest, sum_value(&amounts->total) - amounts->greatest) &&
        !(figures->are_weights && subject->people->is_raster))
        REMARK(subject->call, WARNING,
               psprintf("one row of %s holds as much in column \"%s\" as all others together, as a "
                        "total does",
                        figures->source->argument, figures->column->name),
               errcode(ERRCODE_DATA_EXCEPTION), errdetail("It holds %.15g.", amounts->greatest),
               errhint("If it is their total, leave it out."));
}

void check_total_row(const Subject *subject)
{
    check_each(subject, check_total);
}
