#include "pg/read/flags.h"

#include "catalog/pg_type.h"
#include "lib/stringinfo.h"
#include "utils/builtins.h"
#include "utils/float.h"

void flags_demand(const Source *source, const Column *column, bool may_be_text)
{
    if (column_exists(column) && column->type != BOOLOID && !type_is_numeric(column->type) &&
        !(may_be_text && type_is_text(column->type)))
        column_reject_type(source, column, "boolean", BOOLOID);
}

static void list_word(Flags *flags, Datum value, double number)
{
    const char *word = type_is_text(flags->column->type)
                           ? quote_literal_cstr(TextDatumGetCString(value))
                           : float8out_internal(number);

    for (int i = 0; i < flags->n_words; i++)
        if (strcmp(flags->words[i], word) == 0)
            return;
    if (flags->n_words <= MAX_FLAG_WORDS)
        flags->words[flags->n_words++] = MemoryContextStrdup(flags->source->call->context, word);
}

bool flags_read(Flags *flags, const Datum *values, const bool *nulls)
{
    const Column *column = flags->column;

    if (!column_exists(column) || nulls[column->place])
        return false;
    if (column->type == BOOLOID)
        return DatumGetBool(values[column->place]);

    Datum value = values[column->place];
    double number = number_as_double(column->type, value);
    const char *word = isnan(number) && type_is_text(column->type)
                           ? TextDatumGetCString(DirectFunctionCall1(btrim1, value))
                           : NULL;
    bool is_set = number == 1;
    bool is_understood = word ? !*word || parse_bool(word, &is_set) : number == 0 || number == 1;

    if (!is_understood || !flags->has_seen[is_set])
        list_word(flags, value, number);
    flags->has_seen[is_set] |= is_understood;
    if (!is_understood && !flags->fault) {
        const char *shown = word ? psprintf("\"%s\", not true, false, 0 or 1", word)
                                 : psprintf("%s, not 0 or 1", float8out_internal(number));

        flags->code =
            word ? ERRCODE_INVALID_TEXT_REPRESENTATION : ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;
        flags->fault = MemoryContextStrdup(
            flags->source->call->context,
            psprintf("column \"%s\" in %s is %s", column->name, source_row(flags->source), shown));
    }
    return is_set;
}

void flags_finish(const Flags *flags)
{
    StringInfoData words;

    if (!flags->fault)
        return;

    const char *name = quote_identifier(flags->column->name);

    initStringInfo(&words);
    for (int i = 0; i < flags->n_words; i++)
        appendStringInfo(&words, "%s%s", i > 0 ? ", " : "",
                         i < MAX_FLAG_WORDS ? flags->words[i] : "and more");
    ereport(ERROR, errcode(flags->code), errmsg("%s", flags->fault),
            errhint("Its values are %s. Pass a query that lists those of a site that %s, in the "
                    "brackets of %s IN () AS %s, "
                    "and that leaves out any site that may not be chosen.",
                    words.data, flags->meaning, name, name));
}
