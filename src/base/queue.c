#include "base/queue.h"

Queue queue_create(Arena *arena, int size)
{
    return (Queue){.heap = NEW(arena, QueueEntry, size), .place = ints_filled(arena, -1, size)};
}

static inline bool precedes(const QueueEntry *a, const QueueEntry *b)
{
    return a->key < b->key || (a->key == b->key && a->tie < b->tie);
}

static inline void put(Queue *queue, int place, QueueEntry entry)
{
    queue->heap[place] = entry;
    queue->place[entry.item] = place;
}

/* Moves the hole at `place` to where the entry belongs, and fills it. */
static void settle(Queue *queue, int place, QueueEntry entry)
{
    while (place > 0 && precedes(&entry, &queue->heap[(place - 1) / 2])) {
        put(queue, place, queue->heap[(place - 1) / 2]);
        place = (place - 1) / 2;
    }
    while (place < queue->count / 2) {
        int child = 2 * place + 1;

        if (child + 1 < queue->count && precedes(&queue->heap[child + 1], &queue->heap[child]))
            child++;
        if (!precedes(&queue->heap[child], &entry))
            break;
        put(queue, place, queue->heap[child]);
        place = child;
    }
    put(queue, place, entry);
}

void queue_set(Queue *queue, int item, int64_t key, int tie)
{
    ASSERT(item >= 0 && queue->place[item] < queue->count);

    int place = queue->place[item] >= 0 ? queue->place[item] : queue->count++;

    settle(queue, place, (QueueEntry){key, tie, item});
}

void queue_remove(Queue *queue, int item)
{
    ASSERT(item >= 0 && queue->place[item] < queue->count);

    int place = queue->place[item];

    if (place < 0)
        return;
    queue->place[item] = -1;
    if (place < --queue->count)
        settle(queue, place, queue->heap[queue->count]);
}
