/*
 * Branch and bound on the pouring, depth first. It needs no map and no order of the sites, so it
 * takes over where zones interleave or blocks are too wide. A node costs a few passes over the
 * sites that are still open, and the nodes are exponential at worst.
 */
#ifndef MINPU_BRANCHING_H
#define MINPU_BRANCHING_H

#include "bound/narrowed.h"
#include "model/scoreboard.h"

typedef struct Tree Tree;

Tree *tree_create(Arena *arena, Scoreboard *board, Record *record);
/* Goes on for about this much work, from `root` the first time. False once it has ended, or
 * outgrown the memory. */
bool tree_grow(Tree *tree, Pouring *root, int64_t work);
void tree_close(Tree *tree);

#endif
