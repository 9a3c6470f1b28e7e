/* Writes results as rows, in the column order of the extension script. */
#ifndef MINPU_OUTPUT_H
#define MINPU_OUTPUT_H

#include "pg/input.h"
#include "solver/solve.h"

/* A row for each square of the only answer. */
void output_squares(const Input *input, Solution *solution);
/* A row for each answer. */
void output_curve(const Input *input, const Solution *solution);
/* A row for each atom. */
void output_atoms(const Input *input);

#endif
