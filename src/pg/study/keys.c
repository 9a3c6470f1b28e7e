#include "pg/study/keys.h"

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "utils/array.h"
#include "utils/builtins.h"
#include "utils/float.h"
#include "utils/json.h"
#include "utils/lsyscache.h"
#include "utils/timestamp.h"

#include "pg/arguments.h"
#include "pg/profile/spelling.h"
#include "pg/read/numbers.h"

/* What a key's value may be. */
enum {
    NUMBER = 1,
    TEXT = 2,
    NUMBERS = 4, /* in an array, like: */
    TEXTS = 8,
    OBJECT = 16, /* the value is then kept as JSON, whatever it is */
};

#define COLUMN_OF(input) TEXT, "the name of a column of " input
#define DISTANCE NUMBER | TEXT, "a number, or the name of a column of sites"
#define LIMIT NUMBER | TEXT | OBJECT, "a number, a percentage, or an object with one for each zone"
#define SITES TEXT | TEXTS | NUMBERS, "an array of ids, or the name of a column of sites"

static const struct {
    const char *name;
    int forms;
    const char *description, *example;
} KEYS[N_KEYS] = {
    [KEY_PEOPLE] = {"people", TEXT, "a table's name or a query", "\"homes\""},
    [KEY_SITES] = {"sites", TEXT, "a table's name or a query", "\"turbines\""},
    [KEY_TARGET] = {"target", NUMBER, "a number", "250"},
    [KEY_MAX_IMPACT] = {"max_impact", NUMBER, "a number", "1000"},
    [KEY_RADIUS] = {"radius", DISTANCE, "1500"},
    [KEY_FADE] = {"fade", NUMBERS, "an array of numbers", "[1, 0.5]"},
    [KEY_COMBINE] = {"combine", TEXT, "text", "\"sum\""},
    [KEY_MIN_DISTANCE] = {"min_distance", DISTANCE, "500"},
    [KEY_WEIGHT] = {"weight", COLUMN_OF("people"), "\"residents\""},
    [KEY_VALUE] = {"value", COLUMN_OF("sites"), "\"mw\""},
    [KEY_COST] = {"cost", COLUMN_OF("sites"), "\"penalty\""},
    [KEY_ZONE] = {"zone", COLUMN_OF("sites"), "\"district\""},
    [KEY_FIXED] = {"fixed", COLUMN_OF("sites"), "\"built\""},
    [KEY_ID] = {"id", COLUMN_OF("sites"), "\"code\""},
    [KEY_ZONE_MIN] = {"zone_min", LIMIT, "\"10%\""},
    [KEY_ZONE_MAX] = {"zone_max", LIMIT, "{\"North\": 400}"},
    [KEY_EPSILON] = {"epsilon", NUMBER, "a number", "0.01"},
    [KEY_TIME_LIMIT] = {"time_limit", TEXT, "an interval as text", "\"30 seconds\""},
    [KEY_STEPS] = {"steps", NUMBER, "a number", "20"},
    [KEY_TITLE] = {"title", TEXT, "text", "\"Wind in our county\""},
    [KEY_REQUIRE] = {"require", SITES, "[14, 15]"},
    [KEY_REFUSE] = {"refuse", SITES, "[302]"},
    [KEY_PROPOSAL] = {"proposal", SITES, "[14, 15, 302]"},
    [KEY_GROUPS] = {"groups", TEXTS, "an array of names of columns of people", "[\"under_18\"]"},
    [KEY_ALTERNATIVES] = {"alternatives", NUMBER, "a number", "3"},
    [KEY_DIFFER] = {"differ", NUMBER, "a number", "0.3"},
    [KEY_LABEL] = {"label", COLUMN_OF("sites"), "\"name\""},
    [KEY_UNIT] = {"unit", TEXT, "text", "\"MW\""},
    [KEY_OUTLINES] = {"outlines", TEXT, "a table's name or a query", "\"districts\""},
};

const char *key_name(Key key)
{
    return KEYS[key].name;
}

static Key key_named(const char *name)
{
    const char *names[N_KEYS];

    for (Key key = 0; key < N_KEYS; key++) {
        if (strcmp(name, KEYS[key].name) == 0)
            return key;
        names[key] = KEYS[key].name;
    }

    int nearest = spelling_nearest(name, names, N_KEYS);

    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("unknown key \"%s\" in the study", name),
            nearest >= 0 ? errhint("Did you mean \"%s\"?", names[nearest])
                         : errhint("The keys include %s.", spelling_list(names, N_KEYS)));
}

static void demand_form(Key key, int form, const char *found)
{
    if (!(KEYS[key].forms & form))
        ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
                errmsg("%s is %s, but must be %s", KEYS[key].name, found, KEYS[key].description),
                errhint("Write it as in {\"%s\": %s}.", KEYS[key].name, KEYS[key].example));
}

static char *text_of(const JsonbValue *value)
{
    if (value->type == jbvString)
        return pnstrdup(value->val.string.val, value->val.string.len);
    return numeric_normalize(value->val.numeric);
}

static double number_of(const JsonbValue *value)
{
    return number_as_double(NUMERICOID, NumericGetDatum(value->val.numeric));
}

static void read_array(Call *call, Key key, JsonbContainer *array, Given *given)
{
    bool as_texts = KEYS[key].forms & TEXTS;

    demand_form(key, NUMBERS | TEXTS, "an array");
    given->is_array = true;
    given->count = (int)JsonContainerSize(array);

    double *numbers = as_texts ? NULL : NEW(call->arena, double, given->count);

    given->numbers = numbers;
    given->texts = as_texts ? NEW(call->arena, const char *, given->count) : NULL;
    for (int i = 0; i < given->count; i++) {
        JsonbValue *element = getIthJsonbValueFromContainer(array, i);

        demand_form(key,
                    element->type == jbvNumeric  ? NUMBERS
                    : element->type == jbvString ? TEXTS
                                                 : 0,
                    element->type == jbvNumeric ? "an array with a number in it"
                    : element->type == jbvString
                        ? "an array with text in it"
                        : "an array with something other than numbers and text in it");
        if (numbers)
            numbers[i] = number_of(element);
        if (given->texts)
            given->texts[i] = text_of(element);
        pfree(element);
        host_work(&call->host, 100);
    }
}

static Given read_value(Call *call, Key key, JsonbValue *value)
{
    Given given = {.is_given = value->type != jbvNull};

    if (value->type == jbvNull)
        return given;
    if (value->type == jbvBinary && JsonContainerIsArray(value->val.binary.data)) {
        read_array(call, key, value->val.binary.data, &given);
        return given;
    }
    demand_form(key,
                value->type == jbvNumeric  ? NUMBER
                : value->type == jbvString ? TEXT
                : value->type == jbvBinary ? OBJECT
                                           : 0,
                value->type == jbvNumeric  ? "a number"
                : value->type == jbvString ? "text"
                : value->type == jbvBinary ? "an object"
                                           : "true or false");
    if (KEYS[key].forms & OBJECT)
        given.json = JsonbValueToJsonb(value);
    else if (value->type == jbvNumeric)
        given.number = number_of(value);
    else
        given.text = text_of(value);
    return given;
}

static void name_time_limit(void *context)
{
    (void)context;
    errcontext("time_limit of the study, which is an interval's text such as \"30 seconds\"");
}

static void read_study(Call *call, Jsonb *study, Given *keys)
{
    JsonbIterator *iterator = JsonbIteratorInit(&study->root);
    JsonbValue value;
    Key key = KEY_PEOPLE;

    if (!JB_ROOT_IS_OBJECT(study))
        ereport(
            ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("the study is not a JSON object"),
            errhint("Write it as in '{\"people\": \"homes\", \"sites\": \"turbines\", \"target\": "
                    "10, \"radius\": 1500}'. Cast text with ::jsonb, not with to_jsonb."));
    for (JsonbIteratorToken token = WJB_DONE;
         (token = JsonbIteratorNext(&iterator, &value, true)) != WJB_DONE;) {
        if (token == WJB_KEY)
            key = key_named(text_of(&value));
        else if (token == WJB_VALUE)
            keys[key] = read_value(call, key, &value);
    }
    if (!keys[KEY_TIME_LIMIT].is_given)
        return;

    ErrorContextCallback callback = {error_context_stack, name_time_limit, NULL};

    error_context_stack = &callback;
    keys[KEY_TIME_LIMIT].number = interval_seconds(
        DirectFunctionCall3(interval_in, CStringGetDatum(keys[KEY_TIME_LIMIT].text),
                            ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1)));
    error_context_stack = callback.previous;
}

static Given read_argument(Oid type, Datum value)
{
    Given given = {.is_given = true};

    if (type == FLOAT8OID || type == INT4OID) {
        given.number = type == INT4OID ? DatumGetInt32(value) : DatumGetFloat8(value);
    } else if (type == TEXTOID) {
        given.text = TextDatumGetCString(value);
    } else if (type == REGCLASSOID) {
        given.table = DatumGetObjectId(value);
        given.text = DatumGetCString(DirectFunctionCall1(regclassout, value));
    } else if (type == INTERVALOID) {
        given.number = interval_seconds(value);
        given.text = DatumGetCString(DirectFunctionCall1(interval_out, value));
    } else if (type == JSONBOID) {
        given.json = DatumGetJsonbP(value);
    } else {
        ArrayType *array = DatumGetArrayTypeP(value);

        given.is_array = true;
        given.count = ARR_NDIM(array) == 1 && !array_contains_nulls(array) ? ARR_DIMS(array)[0] : 0;
        given.numbers = (const double *)ARR_DATA_PTR(array);
    }
    return given;
}

const Given *keys_read(Call *call, FunctionCallInfo fcinfo)
{
    Given *keys = NEW_ZEROED(call->arena, Given, N_KEYS);
    Oid *types = NULL;
    int count = 0;

    get_func_signature(fcinfo->flinfo->fn_oid, &types, &count);
    if (count == 1)
        read_study(call, DatumGetJsonbP(argument_required(fcinfo, 0, "study")), keys);
    for (int i = 0; i < count && count > 1; i++)
        if (!PG_ARGISNULL(i))
            keys[i == KEY_STEPS && types[i] == TEXTOID ? KEY_TITLE : i] =
                read_argument(types[i], PG_GETARG_DATUM(i));
    return keys;
}

/* JSON has no infinity, but this reads as one. */
static void append_number(StringInfo json, double number)
{
    appendStringInfoString(json, isfinite(number) ? float8out_internal(number) : "1e999");
}

const char *given_as_json(const Given *given)
{
    StringInfoData json;

    initStringInfo(&json);
    for (int i = 0; i < given->count; i++) {
        appendStringInfoString(&json, i > 0 ? ", " : "");
        if (given->texts)
            escape_json(&json, given->texts[i]);
        else
            append_number(&json, given->numbers[i]);
    }
    if (given->is_array)
        return psprintf("[%s]", json.data);
    if (given->json)
        JsonbToCString(&json, &given->json->root, 0);
    else if (given->text)
        escape_json(&json, given->text);
    else
        append_number(&json, given->number);
    return json.data;
}
