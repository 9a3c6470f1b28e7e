/* The two ways to fit a DAG's next layer into its width. Nodes past the budget are then dropped. */
#ifndef MINPU_OVERFLOW_H
#define MINPU_OVERFLOW_H

#include "solver/dag.h"

/* Lowers the budget until the nodes within it fit; to -1 if even those without excess do not. */
void overflow_tighten(Dag *dag);
/* Shares the width evenly among the counts, and puts each count's worst nodes past the budget. */
void overflow_prune(Dag *dag);

#endif
