#include "pg/read/guess.h"

#include <ctype.h>

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "parser/parse_coerce.h"
#include "utils/builtins.h"
#include "utils/lsyscache.h"

static const char *const ID_NAMES[] = {"id", "gid", "fid", "ogc_fid"};

/* Numbers with one of these words in their name are not head counts. Each has a space either side.
 */
static const char *const OTHER_NUMBERS =
    " id gid fid oid uid objectid geoid pk key no nr number code fips zip postcode seq index rank "
    "row col"
    " x y z m lon long lng longitude lat latitude east easting north northing srid"
    " elev elevation alt altitude height floors levels area aland awater length leng perimeter "
    "distance"
    " year date time version type class kind category status fixed zone region district tract "
    "block state county ";
/* Whatever else its name holds, a column with one of these in it looks like a head count. */
static const char *const HEAD_COUNTS[] = {"pop",      "weight",     "people",   "person",
                                          "resident", "inhabitant", "household"};

static const char *const VALUE_NAMES = " value mw kw gw mwh kwh gwh power capacity yield ha ";

static const char *name_at(const Source *source, int index)
{
    Form_pg_attribute attribute = TupleDescAttr(source->columns, index);

    return attribute->attisdropped ? "" : NameStr(attribute->attname);
}

Column guess_id(Source *source)
{
    Column column = {.place = NO_COLUMN};

    for (int i = 0; i < source->columns->natts && OidIsValid(source->table); i++)
        if (column_is_key(source, i))
            return column_at(source, i);
    for (size_t i = 0; i < lengthof(ID_NAMES) && !column_exists(&column); i++)
        column = column_named(source, ID_NAMES[i]);
    return column;
}

static bool has_id_name(const Source *source, int index)
{
    for (size_t i = 0; i < lengthof(ID_NAMES); i++)
        if (pg_strcasecmp(name_at(source, index), ID_NAMES[i]) == 0)
            return true;
    return false;
}

/* Whether a query shows the key of the table that its id comes from, beside that id. */
static bool is_passed_over_key(const Source *source, const Column *id, int index)
{
    Oid tables[2];
    AttrNumber numbers[2];

    return source_origin(source, id->index, &tables[0], &numbers[0]) &&
           source_origin(source, index, &tables[1], &numbers[1]) && tables[0] == tables[1] &&
           numbers[0] != numbers[1] && column_is_key(source, index);
}

void guess_warn_of_other_id(const Source *source, const Column *id, bool must_match)
{
    if (!must_match && OidIsValid(source->table) && column_is_key(source, id->index))
        return;
    for (int i = 0; i < source->columns->natts; i++) {
        if (i == id->index || !(has_id_name(source, i) || is_passed_over_key(source, id, i)))
            continue;
        REMARK(source->call, WARNING,
               psprintf("the id of %s is column \"%s\", but could be column \"%s\"",
                        source->argument, id->name, name_at(source, i)),
               errcode(ERRCODE_AMBIGUOUS_COLUMN),
               errdetail("A table's primary key comes first, but a query, a view or a foreign "
                         "table has none.%s",
                         must_match
                             ? " If covered_by holds the other column's ids, the answer is wrong."
                             : ""),
               errhint("Pass a query that selects only one of them, as in %s AS id.",
                       quote_identifier(id->name)));
        return;
    }
}

void guess_demand_one_id(const Source *source, const Column *id, bool must_match)
{
    bool is_decided = OidIsValid(source->table) && column_is_key(source, id->index);

    for (int i = 0; i < source->columns->natts && !is_decided; i++)
        if (i != id->index && has_id_name(source, i))
            ereport(ERROR, errcode(ERRCODE_AMBIGUOUS_COLUMN),
                    errmsg("the id of %s could be column \"%s\" or column \"%s\"", source->argument,
                           id->name, name_at(source, i)),
                    errhint("Say which, as in id => %s.", quote_literal_cstr(id->name)));
    guess_warn_of_other_id(source, id, must_match);
}

/* The name in lower case, with a space for each character that is not a letter. */
static char *words_of(const char *name)
{
    char *words = pstrdup(name);

    for (char *at = words; *at; at++)
        *at =
            IS_HIGHBIT_SET(*at) || isalpha((unsigned char)*at) ? (char)pg_ascii_tolower(*at) : ' ';
    return words;
}

static bool looks_like_weight(const Source *source, int index)
{
    char *words = words_of(name_at(source, index));
    char *rest = NULL;

    if (!*words)
        return false;

    Oid type = getBaseType(TupleDescAttr(source->columns, index)->atttypid);

    for (size_t i = 0; i < lengthof(HEAD_COUNTS); i++)
        if (strstr(words, HEAD_COUNTS[i]) && !strstr(psprintf("%s ", words), " id "))
            return type_is_numeric(type) || TypeCategory(type) == TYPCATEGORY_STRING;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest))
        if (strstr(OTHER_NUMBERS, psprintf(" %s ", word)))
            return false;
    return type_is_numeric(type) && !column_is_key(source, index);
}

void guess_note_weights(const Source *source, bool has_argument)
{
    StringInfoData names;
    int first = NO_COLUMN;

    initStringInfo(&names);
    for (int i = 0; i < source->columns->natts; i++) {
        if (!looks_like_weight(source, i))
            continue;
        appendStringInfo(&names, "%s\"%s\"", first == NO_COLUMN ? "" : ", ", name_at(source, i));
        first = first == NO_COLUMN ? i : first;
    }
    if (first == NO_COLUMN)
        return;

    bool is_number = type_is_numeric(getBaseType(TupleDescAttr(source->columns, first)->atttypid));

    REMARK(
        source->call, NOTICE,
        psprintf("%s has no column \"weight\", so each row counts as 1, and not as %s",
                 source->argument, names.data),
        errhint(
            "To count rows without this notice, give each a weight of 1. To weigh them, pass %s.",
            has_argument
                ? psprintf("weight => %s", quote_literal_cstr(name_at(source, first)))
                : psprintf("a query with %s%s AS weight", quote_identifier(name_at(source, first)),
                           is_number ? "" : "::numeric")));
}

const char *guess_value(const Source *source, const Column *id)
{
    const char *likely = NULL;

    for (int i = source->columns->natts - 1; i >= 0; i--) {
        if (strstr(VALUE_NAMES, psprintf(" %s ", words_of(name_at(source, i)))))
            return name_at(source, i);
        if (i != id->index && looks_like_weight(source, i))
            likely = name_at(source, i);
    }
    return likely;
}
