/*
 * A growing page of ASCII. Users' text is escaped and clipped on its way in, in one pass. Sentences
 * come from words.h, with their slots filled.
 */
#ifndef MINPU_TEXT_H
#define MINPU_TEXT_H

#include "base/arena.h"

enum {
    MAX_NAME = 60, /* characters */
};

typedef struct Text {
    Arena *arena;
    VECTOR(char) bytes;
} Text;

/* What fills a slot: markup that is safe, and the number that decides between "site" and "sites".
 */
typedef struct Slot {
    const char *markup;
    double number;
} Slot;

void text_add(Text *text, const char *format, ...) __attribute__((format(printf, 2, 3)));
/* At most this many characters of UTF-8, or fewer wide ones; false if some were left out. A byte
 * that is not UTF-8 is taken as Latin-1. */
bool text_add_escaped(Text *text, const char *given, int most);
/* With commas between thousands, and about four significant digits of a small number. */
void text_add_number(Text *text, double number);

/* Ends a text that was written for a slot. */
Slot slot_of(Text *own, double number);
Slot slot_number(const Text *text, double number);
Slot slot_name(const Text *text, const char *name);

void text_say(Text *text, const char *words, const Slot *slots);
/* The same, to fill a slot of another sentence. It has the number of its own first slot. */
Slot text_phrase(const Text *text, const char *words, const Slot *slots);

#define SAY(text, words, ...) text_say(text, words, (const Slot[]){__VA_ARGS__})
#define PHRASE(text, words, ...) text_phrase(text, words, (const Slot[]){__VA_ARGS__})
/* A sentence between two tags. */
#define SAY_IN(text, open, close, words, ...)                                                      \
    (text_add(text, "%s", open), SAY(text, words, __VA_ARGS__), text_add(text, "%s", close))

#endif
