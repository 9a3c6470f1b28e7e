/*
 * Writes the results of the 1.0 functions as rows, in the column order of the extension script.
 * Each row is freed once it is stored.
 */
#ifndef MINPU_OUTPUT_H
#define MINPU_OUTPUT_H

#include "pg/read/input.h"
#include "method/solve.h"

/* A row for each site of the only answer. */
void output_sites(const Input *input, Solution *solution);
/* A row for each answer. */
void output_curve(const Input *input, const Solution *solution);
/* A row for each atom. */
void output_atoms(const Input *input);

#endif
