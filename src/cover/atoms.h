/* Merges rows of points into atoms as they stream past, so memory follows the squares. */
#ifndef MINPU_ATOMS_H
#define MINPU_ATOMS_H

#include "solver/instance.h"

typedef struct AtomTable AtomTable;

/* With `keep_samples`, rows may bring a point for Atoms.sample. */
AtomTable *atom_table_create(Host *host, bool keep_samples);

/* Adds a row that these squares, ascending and distinct, cover. `sample` may be NULL. */
void atom_table_add(AtomTable *table, const int *squares, int count, double weight,
                    int64_t n_points, const Position *sample);

/* The atoms, in an order that does not depend on that of the rows. Frees the table. */
Atoms atom_table_finish(Arena *arena, AtomTable *table);

#endif
