/*
 * Draws sites and outlines as SVG, in a plane that is true to scale at the sites. A layer has a
 * budget of bytes: it is drawn again with a coarser grain until it fits, so it is always whole.
 */
#ifndef MINPU_CANVAS_H
#define MINPU_CANVAS_H

#include "cover/density.h"
#include "report/text.h"

enum {
    CANVAS_SIDE = 2000, /* the longer one, in the drawing's own whole units */
};

/* A ring, a line or a point, in those units. */
typedef struct Trail {
    VECTOR(Vertex) vertices;
    Box box;
    bool is_area;
} Trail;

typedef struct Border {
    const char *name; /* or NULL */
    VECTOR(Trail) trails;
    Box box;
} Border;

/* What all of a report's maps show. */
typedef struct Ground {
    const Layout *layout;
    const Bytes *shapes;    /* in id order */
    const bool *is_fixed;   /* each of the layout's sites */
    const double *reach;    /* the same, in the layout's units */
    const Density *density; /* or NULL */
    double unit;            /* of the layout, in metres or the coordinates' own */

    Box box; /* that is shown */
    double scale;
    Vertex size;
    VECTOR(Border) borders;
} Ground;

/* Sets the box, the scale and the size, so that all that the sites reach is shown. */
void ground_frame(Ground *ground);
Vertex ground_place(const Ground *ground, double x, double y);
/* The trail of these vertices in the sites' coordinates, without those that would not show. */
Trail ground_trail(Arena *arena, const Ground *ground, const Ring *ring);

/* Where the line at this height crosses the border's rings, ascending. */
typedef VECTOR(double) Crossings;
void border_cross(Arena *arena, const Border *border, double y, Crossings *crossings);
/* The name of the smallest border that holds the place and has one; or NULL. */
const char *ground_name_at(Arena *arena, const Ground *ground, Vertex place);

typedef struct SiteLayer {
    const char *class_name;
    const int *sites; /* NULL for all */
    int count;
    bool is_solid; /* dots grow with the grain, and so leave no gaps */
    double dot;    /* the width of one; 0 to draw each site's shape and reach */
} SiteLayer;

void canvas_draw_sites(Text *text, const Ground *ground, SiteLayer layer, int budget);
void canvas_draw_borders(Text *text, const Ground *ground, int budget);

#endif
