#include "pg/profile/spelling.h"

#include "catalog/pg_collation.h"
#include "common/unicode_norm.h"
#include "lib/stringinfo.h"
#include "mb/pg_wchar.h"
#include "miscadmin.h"
#include "utils/formatting.h"
#include "utils/varlena.h"

enum {
    LONGEST = 200, /* bytes of a name that are compared */
    MOST_LISTED = 8,
};

static bool is_passed_over(pg_wchar letter)
{
    bool is_accent = letter >= 0x300 && letter <= 0x36f;
    bool is_invisible = letter == 0xad || (letter >= 0x200b && letter <= 0x200f) ||
                        letter == 0x2060 || letter == 0xfeff;

    return letter <= ' ' || is_accent || is_invisible;
}

/* The database's locale may know the case of ASCII letters alone. */
static pg_wchar plain_letter(pg_wchar letter)
{
    bool is_capital = (letter >= 'A' && letter <= 'Z') || (letter >= 0xc0 && letter <= 0xde) ||
                      (letter >= 0x391 && letter <= 0x3a9) || (letter >= 0x410 && letter <= 0x42f);

    if (letter >= 0x2010 && letter <= 0x2015)
        return '-';
    if (letter == 0x2018 || letter == 0x2019)
        return '\'';
    return is_capital ? letter + 32 : letter;
}

static char *plain_number(char *name)
{
    size_t whole = strspn(name, "0123456789");

    if (whole == 0 ||
        (name[whole] && (name[whole] != '.' || name[whole + 1 + strspn(name + whole + 1, "0")])))
        return name;
    name[whole] = '\0';
    return name + Min(strspn(name, "0"), whole - 1);
}

/* Text that was pasted from a page or a terminal keeps its markup, and a cell may run on in a
 * second line. */
static char *without_markup(char *name)
{
    char *end = name;

    for (const char *at = name; *at; at++) {
        const char *close = *at == '\033'                   ? strchr(at, 'm')
                            : *at == '<'                    ? strchr(at, '>')
                            : strncmp(at, "&nbsp;", 6) == 0 ? at + 5
                                                            : NULL;

        if (close)
            at = close;
        else if (end > name && strchr("\t\r\n", *at))
            break;
        else if (!strchr("*_`\"", *at))
            *end++ = *at;
    }
    *end = '\0';
    return name;
}

char *spelling_fold(const char *name)
{
    char *lower = without_markup(str_tolower(name, strlen(name), DEFAULT_COLLATION_OID));
    bool is_unicode = GetDatabaseEncoding() == PG_UTF8;
    pg_wchar *letters = palloc((strlen(lower) + 1) * sizeof(pg_wchar));
    int count = 0;

    pg_mb2wchar(lower, letters);
    if (is_unicode)
        letters = unicode_normalize(UNICODE_NFKD, letters);
    for (const pg_wchar *at = letters; *at; at++)
        if (is_unicode ? !is_passed_over(*at) : *at > ' ')
            letters[count++] = is_unicode ? plain_letter(*at) : *at;

    char *folded = palloc((size_t)count * MAX_MULTIBYTE_CHAR_LEN + 1);

    pg_wchar2mb_with_len(letters, folded, count);
    return plain_number(folded);
}

static int clipped_length(const char *name)
{
    return pg_mbcliplen(name, (int)strlen(name), LONGEST);
}

int spelling_nearest(const char *name, const char *const *names, int count)
{
    const char *wanted = spelling_fold(name);
    int length = clipped_length(wanted);
    /* A number that is nearly right is another number. */
    int least = wanted[strspn(wanted, "0123456789.")] ? (length + 1) / 3 + 1 : 1;
    int nearest = -1;

    for (int i = 0; i < count; i++) {
        const char *other = spelling_fold(names[i]);
        int edits = varstr_levenshtein(wanted, length, other, clipped_length(other), 1, 1, 1, true);

        if (edits > 1 && length >= 3 && strstr(other, wanted))
            edits = Min(edits, Max(length / 3, 1));
        if (edits < least) {
            least = edits;
            nearest = i;
        }
        CHECK_FOR_INTERRUPTS();
    }
    return nearest;
}

const char *spelling_list(const char *const *names, int count)
{
    StringInfoData list;

    initStringInfo(&list);
    for (int i = 0; i < Min(count, MOST_LISTED); i++)
        appendStringInfo(&list, "%s\"%.*s\"", i > 0 ? ", " : "", clipped_length(names[i]),
                         names[i]);
    if (count > MOST_LISTED)
        appendStringInfo(&list, " and %d more", count - MOST_LISTED);
    return list.data;
}
