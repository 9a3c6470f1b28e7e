/*
 * A priority queue of the ints below a fixed size, least key first, whose keys can change. It is a
 * binary heap that knows where each item stands, so a change costs a logarithm.
 */
#ifndef MINPU_QUEUE_H
#define MINPU_QUEUE_H

#include "base/arena.h"

typedef struct QueueEntry {
    int64_t key;
    int tie; /* the lower comes first among equal keys */
    int item;
} QueueEntry;

typedef struct Queue {
    int count;
    QueueEntry *heap;
    int *place; /* of each item in the heap, or -1 */
} Queue;

Queue queue_create(Arena *arena, int size);
/* Inserts the item, or moves it. */
void queue_set(Queue *queue, int item, int64_t key, int tie);
/* Does nothing if the item is absent. */
void queue_remove(Queue *queue, int item);

/* The first item, or -1. */
static inline int queue_first(const Queue *queue)
{
    return queue->count > 0 ? queue->heap[0].item : -1;
}

#endif
