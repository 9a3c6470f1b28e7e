#include "pg/read/zoning.h"

#include "catalog/pg_type.h"
#include "utils/builtins.h"
#include "utils/jsonb.h"

#include "pg/profile/spelling.h"

typedef struct Limits {
    const char *argument;
    JsonbIterator *iterator;
    const double *target;
} Limits;

static _Noreturn void reject_limit(const char *argument, const char *key)
{
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            key ? errmsg("%s for zone \"%s\" is not a number of 0 or more", argument, key)
                : errmsg("%s is neither a number of 0 or more nor an object", argument),
            errhint("Give one number for every zone, as in %s => '3', or one for each, as in %s => "
                    "'{\"North\": 400}'.",
                    argument, argument));
}

static Limits limits_open(const struct varlena *limit, const char *argument, const Request *request)
{
    Jsonb *json = (Jsonb *)limit;

    if (!JB_ROOT_IS_SCALAR(json) && !JB_ROOT_IS_OBJECT(json))
        reject_limit(argument, NULL);
    return (Limits){argument, JsonbIteratorInit(&json->root), request->target};
}

static double limit_of_text(const Limits *limits, const char *text, int length)
{
    bool is_share = length > 0 && text[length - 1] == '%';
    double number = number_as_double(
        TEXTOID, PointerGetDatum(cstring_to_text_with_len(text, length - is_share)));

    if (is_share && !limits->target)
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s is a percentage, but there is no target", limits->argument),
            errhint(
                "A percentage is a share of target. Give one, or else give the limit as a value."));
    return is_share ? number * *limits->target / 100 : number;
}

/* The next limit, which is NaN for a null. Its key is NULL if it is for all zones. */
static bool limits_next(Limits *limits, char **key, double *number)
{
    JsonbIteratorToken token = WJB_DONE;
    JsonbValue value;

    *key = NULL;
    do {
        token = JsonbIteratorNext(&limits->iterator, &value, true);
        if (token == WJB_KEY)
            *key = pnstrdup(value.val.string.val, value.val.string.len);
    } while (token != WJB_DONE && token != WJB_VALUE && token != WJB_ELEM);
    if (token == WJB_DONE)
        return false;
    *number = NAN;
    if (value.type == jbvNumeric)
        *number = number_as_double(NUMERICOID, NumericGetDatum(value.val.numeric));
    else if (value.type == jbvString)
        *number = limit_of_text(limits, value.val.string.val, value.val.string.len);
    if (value.type != jbvNull && !(*number >= 0))
        reject_limit(limits->argument, *key);
    return true;
}

void zoning_check_limit(const struct varlena *limit, const char *argument, const Request *request)
{
    char *key = NULL;
    double number = 0;

    if (!limit)
        return;
    if (!request->zone)
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s is given, but zone is not", argument),
            errhint("Name the column of sites that holds their zone, as in zone => 'district'."));
    for (Limits limits = limits_open(limit, argument, request);
         limits_next(&limits, &key, &number);)
        continue;
}

/* Without what only pads it: a number's last zeros, or the spaces of a char(n). */
static const char *plain_name(Oid type, const char *name)
{
    size_t length = strlen(name);
    bool has_decimals = type_is_numeric(type) && strchr(name, '.') && !strpbrk(name, "eE");

    while (length > 0 && name[length - 1] == (has_decimals ? '0' : ' ') &&
           (has_decimals || type == BPCHAROID))
        length--;
    length -= has_decimals && name[length - 1] == '.';
    return name[length] ? pnstrdup(name, length) : name;
}

static int compare_names(const void *a, const void *b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static int compare_counting(const void *a, const void *b, void *host)
{
    host_work(host, 10);
    return compare_names(a, b);
}

static int find_zone(const Zoning *zoning, const char *name)
{
    const char **found =
        bsearch(&name, zoning->names, zoning->zones.count, sizeof name, compare_names);

    return found ? (int)(found - zoning->names) : NO_ZONE;
}

static _Noreturn void reject_key(const Zoning *zoning, const Sites *sites, const char *argument,
                                 const char *key)
{
    int like = spelling_nearest(key, zoning->names, zoning->zones.count);

    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("%s names zone \"%s\", which no site is in", argument, key),
            like >= 0 ? errhint("Keys must match column \"%s\" of sites exactly, as \"%s\" does. "
                                "Correct the key, or remove it.",
                                sites->zone.name, zoning->names[like])
            : zoning->zones.count > 0
                ? errhint("Column \"%s\" of sites holds %s. Correct the key, or remove it.",
                          sites->zone.name, spelling_list(zoning->names, zoning->zones.count))
                : errhint("Column \"%s\" of sites is NULL throughout.", sites->zone.name));
}

static int zone_of_key(const Zoning *zoning, const Sites *sites, const char *argument,
                       const char *key)
{
    int zone = find_zone(zoning, plain_name(sites->zone.type, key));

    if (zone == NO_ZONE && type_is_numeric(sites->zone.type))
        zone = find_zone(zoning, spelling_fold(key));
    if (zone == NO_ZONE)
        reject_key(zoning, sites, argument, key);
    return zone;
}

/* Writes the limit of each zone that has one. */
static void read_limits(const Zoning *zoning, const Sites *sites, const struct varlena *limit,
                        const char *argument, double *numbers)
{
    char *key = NULL;
    double number = 0;

    if (!limit)
        return;
    for (Limits limits = limits_open(limit, argument, sites->request);
         limits_next(&limits, &key, &number);) {
        int first = key ? zone_of_key(zoning, sites, argument, key) : 0;

        for (int zone = first; zone < (key ? first + 1 : zoning->zones.count) && !isnan(number);
             zone++)
            numbers[zone] = number;
        host_work(&sites->call->host, 100);
    }
}

const Range *zoning_ranges(Arena *arena, const Zoning *zoning, const Values *values, int step,
                           int n_steps)
{
    Range *range = NEW(arena, Range, zoning->zones.count);

    for (int zone = 0; zone < zoning->zones.count; zone++) {
        range[zone] =
            (Range){value_at_least(values, value_part(zoning->minimum[zone], step, n_steps)),
                    value_at_most(values, zoning->maximum[zone])};
        host_work(arena->host, 100);
    }
    return range;
}

Zoning zoning_create(const Sites *sites, const Layout *layout, const Values *values)
{
    Arena *arena = sites->call->arena;
    Zoning zoning = {0};
    int n_named = 0;

    if (!column_exists(&sites->zone))
        return zoning;

    const char **plain = NEW(arena, const char *, layout->count);
    int *of_site = NEW(arena, int, layout->count);

    zoning.names = NEW(arena, const char *, layout->count + sites->n_set_aside);
    for (int row = sites->count; row < sites->count + sites->n_set_aside; row++) {
        const char *name = sites->rows.items[row].zone;

        if (name && (n_named == 0 || strcmp(name, zoning.names[n_named - 1]) != 0))
            zoning.names[n_named++] = plain_name(sites->zone.type, name);
    }
    for (int site = 0; site < layout->count; site++) {
        const char *name = sites->rows.items[layout->rank[site]].zone;

        plain[site] = name ? plain_name(sites->zone.type, name) : NULL;
        if (name)
            zoning.names[n_named++] = plain[site];
    }
    qsort_arg(zoning.names, n_named, sizeof *zoning.names, compare_counting, arena->host);
    for (int i = 0; i < n_named; i++)
        if (zoning.zones.count == 0 ||
            strcmp(zoning.names[zoning.zones.count - 1], zoning.names[i]) != 0)
            zoning.names[zoning.zones.count++] = zoning.names[i];
    for (int site = 0; site < layout->count; site++) {
        of_site[site] = plain[site] ? find_zone(&zoning, plain[site]) : NO_ZONE;
        host_work(arena->host, 50);
    }

    zoning.minimum = NEW_ZEROED(arena, double, zoning.zones.count);
    zoning.maximum = NEW(arena, double, zoning.zones.count);
    for (int zone = 0; zone < zoning.zones.count; zone++)
        zoning.maximum[zone] = INFINITY;
    read_limits(&zoning, sites, sites->request->zone_min, "zone_min", zoning.minimum);
    read_limits(&zoning, sites, sites->request->zone_max, "zone_max", zoning.maximum);
    zoning.zones.of_site = of_site;
    zoning.zones.range = zoning_ranges(arena, &zoning, values, 1, 1);
    return zoning;
}
