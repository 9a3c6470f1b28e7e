#include "report/canvas.h"

#include <stdlib.h>

enum {
    FINEST_GRAIN = 3,
    FAR = 100000,
    /* Browsers stroke a long path coarsely, and show reach where there is none. */
    DOTS_PER_PATH = 64,
};

void ground_frame(Ground *ground)
{
    Box box = ground->density ? ground->density->box : box_empty();

    for (int site = 0; site < ground->layout->count && !ground->density; site++) {
        Box reach = box_grown(ground->layout->box[site], ground->reach[site]);

        box_extend(&box, &reach);
    }

    double side = fmax(box.max_x - box.min_x, box.max_y - box.min_y);
    double least = fmax(fmax(fabs(box.min_x), fabs(box.min_y)) * 0x1p-30, 1e-9 / ground->unit);

    if (side <= least)
        box = box_grown(box, fmax(least, 1 / ground->unit));
    else if (!ground->density)
        box = box_grown(box, side / 50);

    double width = box.max_x - box.min_x;
    double height = box.max_y - box.min_y;
    /* A strip would have no room for names or a scale. */
    Vertex wider = {fmax(height / 2 - width, 0) / 2, fmax(width / 4 - height, 0) / 2};

    ground->box =
        (Box){box.min_x - wider.x, box.min_y - wider.y, box.max_x + wider.x, box.max_y + wider.y};
    ground->scale = CANVAS_SIDE / fmax(width, height);
    ground->size = ground_place(ground, ground->box.max_x, ground->box.min_y);
}

static double within_far(double length)
{
    return round(fmax(fmin(length, FAR), -FAR));
}

Vertex ground_place(const Ground *ground, double x, double y)
{
    return (Vertex){within_far((x - ground->box.min_x) * ground->scale),
                    within_far((ground->box.max_y - y) * ground->scale)};
}

/* A bit for each edge of the drawing that the place lies beyond. */
static int sides_beyond(const Ground *ground, Vertex at)
{
    return (at.x < 0) | (at.y < 0) << 1 | (at.x > ground->size.x) << 2 |
           (at.y > ground->size.y) << 3;
}

Trail ground_trail(Arena *arena, const Ground *ground, const Ring *ring)
{
    Trail trail = {.box = box_empty(), .is_area = ring->is_area};

    for (int i = 0; i < ring->count; i++) {
        Position position = layout_position(ground->layout, ring_vertex(ring, i));
        Vertex at = ground_place(ground, position.x, position.y);
        int count = trail.vertices.count;
        const Vertex *last = count > 0 ? &trail.vertices.items[count - 1] : NULL;

        host_work(arena->host, 50);
        if (isnan(position.x + position.y) || position.z < 0 ||
            (last && last->x == at.x && last->y == at.y))
            continue;
        if (last && last > trail.vertices.items &&
            (sides_beyond(ground, last[-1]) & sides_beyond(ground, *last) &
             sides_beyond(ground, at)))
            trail.vertices.count--;
        PUSH(arena, trail.vertices, at);
        box_include(&trail.box, at.x, at.y);
    }
    return trail;
}

static int compare_doubles(const void *a, const void *b)
{
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

void border_cross(Arena *arena, const Border *border, double y, Crossings *crossings)
{
    crossings->count = 0;
    for (int number = 0; number < border->trails.count; number++) {
        const Trail *trail = &border->trails.items[number];

        for (int i = 0; i < trail->vertices.count && trail->is_area; i++) {
            Vertex from = trail->vertices.items[i];
            Vertex to = trail->vertices.items[(i + 1) % trail->vertices.count];

            if ((from.y > y) != (to.y > y))
                PUSH(arena, *crossings, from.x + (y - from.y) / (to.y - from.y) * (to.x - from.x));
        }
        host_work(arena->host, trail->vertices.count);
    }
    if (crossings->count > 0)
        qsort(crossings->items, (size_t)crossings->count, sizeof(double), compare_doubles);
}

const char *ground_name_at(Arena *arena, const Ground *ground, Vertex place)
{
    Crossings crossings = {0};
    const char *name = NULL;
    double smallest = INFINITY;

    for (int number = 0; number < ground->borders.count; number++) {
        const Border *border = &ground->borders.items[number];
        double size =
            (border->box.max_x - border->box.min_x) * (border->box.max_y - border->box.min_y);
        int n_left = 0;

        host_work(arena->host, 5);
        if (!border->name || size >= smallest ||
            !boxes_meet(&border->box, &(Box){place.x, place.y, place.x, place.y}))
            continue;
        border_cross(arena, border, place.y, &crossings);
        while (n_left < crossings.count && crossings.items[n_left] < place.x)
            n_left++;
        if (n_left % 2 == 1) {
            name = border->name;
            smallest = size;
        }
    }
    arena_free(arena, crossings.items);
    return name;
}

typedef struct Pen {
    Text *text;
    Arena *scratch;
    const Ground *ground;
    const SiteLayer *layer;
    int grain; /* nothing smaller is drawn */
    int end;   /* of the budget */
    Vertex at;
    /* Of the path that is open. */
    int n_dots;
    double width;
} Pen;

static void move(Pen *pen, char command, Vertex to)
{
    text_add(pen->text, "%c%d %d", command, (int)(to.x - pen->at.x), (int)(to.y - pen->at.y));
    pen->at = to;
}

static void close_path(Pen *pen)
{
    text_add(pen->text, "%s", pen->n_dots > 0 ? "'/>" : "");
    pen->n_dots = 0;
}

static void open_path(Pen *pen, double width, bool is_filled)
{
    close_path(pen);
    text_add(pen->text, "<path stroke-width='%.0f'%s d='", width, is_filled ? " class='area'" : "");
    pen->at = (Vertex){0, 0};
    pen->width = width;
}

static void trace(Pen *pen, const Trail *trail)
{
    for (int i = 0; i < trail->vertices.count; i++) {
        Vertex at = trail->vertices.items[i];

        if (i == 0 || i + 1 == trail->vertices.count ||
            fabs(at.x - pen->at.x) + fabs(at.y - pen->at.y) >= pen->grain)
            move(pen, i > 0 ? 'l' : 'm', at);
    }
    text_add(pen->text, "%s", trail->vertices.count == 1 ? "h0" : "");
}

static void draw_shape(Pen *pen, int site, double width)
{
    const Ground *ground = pen->ground;
    Arena *arena = arena_open(pen->scratch->host);
    Shape shape = {0};

    shape_parse(arena, ground->shapes[ground->layout->rank[site]], &shape);
    open_path(pen, width, shape.dimension == 2);
    for (int ring = 0; ring < shape.rings.count && pen->text->bytes.count <= pen->end; ring++) {
        Trail trail = ground_trail(arena, ground, &shape.rings.items[ring]);

        trace(pen, &trail);
    }
    text_add(pen->text, "'/>");
    arena_close(arena);
}

static void draw_sites(Pen *pen)
{
    const Ground *ground = pen->ground;
    const SiteLayer *layer = pen->layer;
    int side = CANVAS_SIDE / pen->grain + 1;
    uint16_t *widest = NEW_ZEROED(pen->scratch, uint16_t, (int64_t)side * side);

    for (int i = 0; i < layer->count && pen->text->bytes.count <= pen->end; i++) {
        int site = layer->sites ? layer->sites[i] : i;
        const Box *box = &ground->layout->box[site];
        double size = fmax(box->max_x - box->min_x, box->max_y - box->min_y) * ground->scale;
        double reach = 2 * ground->reach[site] * ground->scale;
        double width =
            round(layer->dot > 0 ? fmax(layer->dot, layer->is_solid ? 1.5 * pen->grain : 0)
                                 : fmin(fmax(reach + size, 2), UINT16_MAX));
        Vertex at =
            ground_place(ground, ground->layout->centre[site].x, ground->layout->centre[site].y);

        host_work(pen->scratch->host, 10);
        if (layer->dot == 0 && size > 2 * pen->grain) {
            draw_shape(pen, site, fmax(reach, 2));
            continue;
        }
        if (sides_beyond(ground, at))
            continue;

        uint16_t *spot = &widest[(int)at.y / pen->grain * side + (int)at.x / pen->grain];

        if (*spot >= width)
            continue;
        *spot = (uint16_t)width;
        if (pen->n_dots % DOTS_PER_PATH == 0 || width != pen->width)
            open_path(pen, width, false);
        move(pen, 'm', at);
        text_add(pen->text, "h0");
        pen->n_dots++;
    }
    close_path(pen);
}

static void draw_borders(Pen *pen)
{
    text_add(pen->text, "<path d='");
    for (int number = 0; number < pen->ground->borders.count; number++) {
        const Border *border = &pen->ground->borders.items[number];

        for (int i = 0; i < border->trails.count && pen->text->bytes.count <= pen->end; i++) {
            const Trail *trail = &border->trails.items[i];
            Box box = trail->box;

            host_work(pen->scratch->host, trail->vertices.count);
            if (pen->grain == FINEST_GRAIN ||
                fmax(box.max_x - box.min_x, box.max_y - box.min_y) >= pen->grain)
                trace(pen, trail);
        }
    }
    text_add(pen->text, "'/>");
}

static void draw_within(Pen first, const char *class_name, int budget, void (*draw)(Pen *))
{
    Text *text = first.text;

    text_add(text, "<g class='%s'>", class_name);

    int start = text->bytes.count;

    first.end = start + budget;
    for (first.grain = FINEST_GRAIN; first.grain < CANVAS_SIDE; first.grain += first.grain / 2) {
        Pen pen = first;

        pen.scratch = arena_open(text->arena->host);
        draw(&pen);
        arena_close(pen.scratch);
        if (text->bytes.count <= first.end)
            break;
        text->bytes.count = start;
    }
    text_add(text, "</g>");
}

void canvas_draw_sites(Text *text, const Ground *ground, SiteLayer layer, int budget)
{
    if (layer.count > 0)
        draw_within((Pen){.text = text, .ground = ground, .layer = &layer}, layer.class_name,
                    budget, draw_sites);
}

void canvas_draw_borders(Text *text, const Ground *ground, int budget)
{
    if (ground->borders.count > 0)
        draw_within((Pen){.text = text, .ground = ground}, "border", budget, draw_borders);
}
