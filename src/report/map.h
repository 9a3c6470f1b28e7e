/*
 * The map as SVG: where people live, the candidates, and the chosen sites with their reach. It is
 * drawn in a plane that is true to scale at the sites. Marks that would fall on one spot are drawn
 * once, and outlines have a budget of vertices, so its size is bounded whatever the input.
 */
#ifndef MINPU_MAP_H
#define MINPU_MAP_H

#include "cover/density.h"
#include "report/text.h"

typedef enum Mark {
    MARK_CANDIDATE,
    MARK_CHOSEN,
    MARK_EXISTING,
    N_MARKS,
} Mark;

typedef struct Map {
    const Layout *layout;
    const Bytes *shapes;    /* in id order */
    const Mark *marks;      /* of each of the layout's sites */
    const Density *density; /* or NULL */
    double unit;            /* of the layout's plane, in metres or the coordinates' own */
    double radius;          /* in the same */
    bool is_in_metres;
} Map;

/* The drawing and its legend. */
void map_draw(Text *text, const Map *map);

#endif
