/*
 * Many lists of ints in two flat arrays: list i is items[start[i]] up to items[start[i + 1]]. Lists
 * never change once built. Building or transposing them takes time in proportion to their items.
 */
#ifndef MINPU_LISTS_H
#define MINPU_LISTS_H

#include "base/arena.h"

typedef struct Lists {
    int count;
    int *start, *items;
} Lists;

/* Declares `item` and runs it over one list. */
#define FOR_EACH(item, lists, i)                                                                   \
    for (int item##_at = (lists).start[i], item##_end = (lists).start[(i) + 1], (item) = 0;        \
         item##_at < item##_end && ((item) = (lists).items[item##_at], true); item##_at++)

static inline int list_size(const Lists *lists, int i)
{
    return lists->start[i + 1] - lists->start[i];
}

static inline int *list_items(const Lists *lists, int i)
{
    return lists->items + lists->start[i];
}

static inline int lists_total(const Lists *lists)
{
    return lists->start[lists->count];
}

/*
 * For each item below n_items, the lists that hold it, ascending. If `positions` is given, it
 * receives for each entry of the result where that pair stands in lists->items.
 */
Lists lists_transpose(Arena *arena, const Lists *lists, int n_items, int **positions);

/* For each label below n_labels, the indexes that bear it, ascending. Negative labels have none. */
Lists lists_by_label(Arena *arena, const int *labels, int count, int n_labels);

/* Lists under construction: push a list's items, then end it. All zero when empty. */
typedef struct ListsBuilder {
    IntVector start, items;
} ListsBuilder;

void lists_end(Arena *arena, ListsBuilder *builder);
void lists_append(Arena *arena, ListsBuilder *builder, const int *items, int count);
/* The lists ended so far; valid until the builder grows. */
Lists lists_built(Arena *arena, ListsBuilder *builder);

#endif
