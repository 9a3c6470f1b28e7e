#include "base/lists.h"

#include <string.h>

/*
 * Sizes are tallied two places up, so that after the running sum start[i + 1] is the write cursor
 * of list i, and ends as the start of list i + 1.
 */
static void allocate_tallied(Arena *arena, Lists *lists)
{
    for (int i = 0; i < lists->count; i++)
        lists->start[i + 2] += lists->start[i + 1];
    lists->items = NEW(arena, int, lists->start[lists->count + 1]);
}

Lists lists_transpose(Arena *arena, const Lists *lists, int n_items, int **positions)
{
    ASSERT(n_items >= 0 && lists->count >= 0);

    Lists result = {.count = n_items, .start = NEW_ZEROED(arena, int, (int64_t)n_items + 2)};
    int *position = positions ? NEW(arena, int, lists_total(lists)) : NULL;

    for (int i = 0; i < lists->count; i++) {
        FOR_EACH (item, *lists, i)
            result.start[item + 2]++;
        host_work(arena->host, 1 + list_size(lists, i));
    }
    allocate_tallied(arena, &result);
    for (int i = 0; i < lists->count; i++) {
        for (int at = lists->start[i], end = lists->start[i + 1]; at < end; at++) {
            int place = result.start[lists->items[at] + 1]++;

            result.items[place] = i;
            if (position)
                position[place] = at;
        }
        host_work(arena->host, 1 + list_size(lists, i));
    }
    if (positions)
        *positions = position;
    return result;
}

Lists lists_by_label(Arena *arena, const int *labels, int count, int n_labels)
{
    Lists result = {.count = n_labels, .start = NEW_ZEROED(arena, int, (int64_t)n_labels + 2)};

    for (int i = 0; i < count; i++)
        if (labels[i] >= 0)
            result.start[labels[i] + 2]++;
    allocate_tallied(arena, &result);
    for (int i = 0; i < count; i++) {
        if (labels[i] >= 0)
            result.items[result.start[labels[i] + 1]++] = i;
        host_work(arena->host, 2);
    }
    return result;
}

static void begin(Arena *arena, ListsBuilder *builder)
{
    if (builder->start.count > 0)
        return;
    RESERVE(arena, builder->items, 1);
    PUSH(arena, builder->start, 0);
}

void lists_end(Arena *arena, ListsBuilder *builder)
{
    begin(arena, builder);
    PUSH(arena, builder->start, builder->items.count);
}

void lists_append(Arena *arena, ListsBuilder *builder, const int *items, int count)
{
    ASSERT(count >= 0);
    RESERVE(arena, builder->items, (int64_t)builder->items.count + count);
    if (count > 0)
        memcpy(builder->items.items + builder->items.count, items, (size_t)count * sizeof(int));
    builder->items.count += count;
    lists_end(arena, builder);
}

Lists lists_built(Arena *arena, ListsBuilder *builder)
{
    begin(arena, builder);
    return (Lists){builder->start.count - 1, builder->start.items, builder->items.items};
}
