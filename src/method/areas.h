/*
 * A plan's sites in areas, as turbines stand in farms, and the best plan without each. To do
 * without an area is to refuse every site that would belong to it, so that it cannot just move next
 * door. Each area first gets a mended plan, and then a search of its own, as far as the limit
 * allows.
 */
#ifndef MINPU_AREAS_H
#define MINPU_AREAS_H

#include "method/solve.h"

typedef struct Area {
    IntVector sites; /* in id order */
    WholeValue value;
    Box box;
    bool is_given; /* all its sites are fixed or required */
    /* The weight or value of the best plan found without it; NaN if none was. */
    double reached;
    bool is_proven; /* to be the best; or with NaN, that there is none */
} Area;

typedef struct Areas {
    VECTOR(Area) list; /* the most valuable first */
    const Box *box;    /* around each site; NULL if they have no places, and so stand alone */
    double link;       /* sites this close are in one area */
    const Answer *plan;
    const Instance *instance;
    int *area_of;          /* each of the plan's sites, by its place there */
    const BoxIndex *index; /* of the same */
} Areas;

Areas areas_find(Arena *arena, const Instance *instance, const Answer *plan, const Box *box,
                 double link);
/* The sites of another plan that would belong to none of the areas. */
IntVector areas_outsiders(Arena *arena, const Areas *areas, const Answer *other);

/* Looks for plans without each of the first so many. */
void areas_weigh(Host *host, Areas *areas, int count, const Question *question,
                 const Options *options);

#endif
