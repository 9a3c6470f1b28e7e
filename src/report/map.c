#include "report/map.h"

#include "report/chart.h"

enum {
    SIDE = 2000, /* of the drawing, in its own whole units */
    MARGIN = 30,
    FOOT = 120,  /* for the scale bar */
    SPOTS = 150, /* along a side; one mark of a kind is drawn in each */
    MAX_VERTICES = 20000,
    N_SHADES = 5,
};

typedef struct Canvas {
    Text *text;
    Arena *scratch;
    const Map *map;
    Box box;
    double scale;
    int width, height;
    int vertices_left;
    int count[N_MARKS];
} Canvas;

static Vertex to_page(const Canvas *canvas, double x, double y)
{
    return (Vertex){round(MARGIN + (x - canvas->box.min_x) * canvas->scale),
                    round(MARGIN + (canvas->box.max_y - y) * canvas->scale)};
}

static int shade_of(double weight, double heaviest)
{
    return weight > 0 ? N_SHADES - 1 - (int)fmin(log(heaviest / weight) / log(4), N_SHADES - 1)
                      : -1;
}

/* Returns the most people in a cell. Each shade holds a quarter of the one before. */
static double draw_people(const Canvas *canvas, const Density *density)
{
    Vertex corner = to_page(canvas, density->box.min_x, density->box.min_y);
    double side = density->cell * canvas->scale;
    double heaviest = 0;

    for (int cell = 0; cell < density->columns * density->rows; cell++)
        heaviest = fmax(heaviest, sum_value(&density->sums[cell]));
    text_add(canvas->text,
             "<g shape-rendering='crispEdges' transform='translate(%.0f %.0f) scale(%.4f %.4f) "
             "translate(0 .5)'>",
             corner.x, corner.y, side, -side);
    for (int shade = 0; shade < N_SHADES; shade++) {
        text_add(canvas->text, "<path class='people%d' d='", shade);
        for (int row = 0; row < density->rows; row++) {
            const Sum *sums = density->sums + (ptrdiff_t)row * density->columns;

            for (int first = 0, end = 0; first < density->columns; first = end + 1) {
                for (end = first;
                     end < density->columns && shade_of(sum_value(&sums[end]), heaviest) == shade;)
                    end++;
                if (end > first)
                    text_add(canvas->text, "M%d %dh%d", first, row, end - first);
            }
        }
        text_add(canvas->text, "'/>");
    }
    text_add(canvas->text, "</g>");
    return heaviest;
}

/* A path with a dot at each site of a kind. */
static void add_dots(const Canvas *canvas, Mark mark, bool points_only)
{
    const Layout *layout = canvas->map->layout;
    bool *is_drawn = NEW_ZEROED(canvas->scratch, bool, (int64_t)(SPOTS + 1) * (SPOTS + 1));
    Shape shape = {0};

    for (int site = 0; site < layout->count; site++) {
        Vertex at = to_page(canvas, layout->centre[site].x, layout->centre[site].y);
        int spot = (int)(at.y * SPOTS / (SIDE + 2 * MARGIN)) * (SPOTS + 1) +
                   (int)(at.x * SPOTS / (SIDE + 2 * MARGIN));

        host_work(canvas->scratch->host, 10);
        if (canvas->map->marks[site] != mark || is_drawn[spot])
            continue;
        if (points_only)
            shape_parse(canvas->scratch, canvas->map->shapes[layout->rank[site]], &shape);
        if (points_only && (shape.kind != SHAPE_POINTS || shape.rings.count > 1))
            continue;
        is_drawn[spot] = true;
        text_add(canvas->text, "M%.0f %.0fh0", at.x, at.y);
    }
}

static void add_outline(Canvas *canvas, const Shape *shape)
{
    for (int number = 0; number < shape->rings.count && canvas->vertices_left > 0; number++) {
        const Ring *ring = &shape->rings.items[number];
        Vertex last = {0, 0};

        for (int i = 0; i < ring->count && canvas->vertices_left > 0; i++) {
            Position position = layout_position(canvas->map->layout, ring_vertex(ring, i));
            Vertex at = to_page(canvas, position.x, position.y);

            host_work(canvas->scratch->host, 50);
            if (i > 0 && i + 1 < ring->count && fabs(at.x - last.x) + fabs(at.y - last.y) < 4)
                continue;
            text_add(canvas->text, "%c%.0f %.0f", i > 0 ? 'L' : 'M', at.x, at.y);
            canvas->vertices_left--;
            last = at;
        }
        text_add(canvas->text, ring->is_area ? "z" : "h0");
    }
}

/* A stroke as wide as the reach, round each shape. */
static void draw_reach(Canvas *canvas, Mark mark, const char *name)
{
    const Map *map = canvas->map;
    Shape shape = {0};

    text_add(canvas->text, "<g class='reach %s' stroke-width='%.1f'><path d='", name,
             fmax(2 * map->radius / map->unit * canvas->scale, 2));
    add_dots(canvas, mark, true);
    text_add(canvas->text, "'/>");
    for (int site = 0; site < map->layout->count && canvas->vertices_left > 0; site++) {
        if (map->marks[site] != mark)
            continue;
        shape_parse(canvas->scratch, map->shapes[map->layout->rank[site]], &shape);
        if (shape.kind == SHAPE_POINTS && shape.rings.count == 1)
            continue;
        text_add(canvas->text, "<path%s d='", shape.dimension == 2 ? "" : " fill='none'");
        add_outline(canvas, &shape);
        text_add(canvas->text, "'/>");
        canvas->vertices_left -= 2;
    }
    text_add(canvas->text, "</g>");
}

static void draw_sites(const Canvas *canvas, Mark mark, const char *name)
{
    double size = fmin(fmax(260 / sqrt(canvas->count[mark] + 1), 7), 24);

    text_add(canvas->text, "<path class='sites %s' stroke-width='%.0f' d='", name,
             mark == MARK_CANDIDATE ? fmax(size * 0.6, 6) : size);
    add_dots(canvas, mark, false);
    text_add(canvas->text, "'/>");
}

static void add_length(Text *text, const Map *map, double length)
{
    bool in_km = map->is_in_metres && length >= 1000;

    text_add_number(text, in_km ? length / 1000 : length);
    text_add(text, in_km ? " km" : map->is_in_metres ? " m" : " units");
}

static void draw_scale_bar(const Canvas *canvas)
{
    double length = round_length(canvas->width / 4.0 / canvas->scale * canvas->map->unit);
    double drawn = length / canvas->map->unit * canvas->scale;

    text_add(canvas->text, "<path class='bar' d='M%d %dv24h%.0fv-24'/><text x='%.0f' y='%d'>",
             MARGIN, canvas->height - 64, drawn, MARGIN + drawn + 20, canvas->height - 36);
    add_length(canvas->text, canvas->map, length);
    text_add(canvas->text, "</text>");
}

static void draw_legend(const Canvas *canvas, double heaviest)
{
    const Map *map = canvas->map;
    Text *text = canvas->text;

    text_add(text,
             "<ul class='legend'><li><i class='chosen'></i>Chosen, with its reach</li>%s<li><i "
             "class='candidate'></i>Other candidate</li>",
             canvas->count[MARK_EXISTING] > 0
                 ? "<li><i class='existing'></i>Existing, with its reach</li>"
                 : "");
    if (heaviest > 0) {
        text_add(text, "<li><i class='people'></i>People, up to ");
        text_add_number(text, heaviest);
        text_add(text, " in a square of ");
        add_length(text, map, map->density->cell * map->unit);
        text_add(text, "</li>");
    }
    text_add(text, "</ul>");
}

static void frame(Canvas *canvas)
{
    const Map *map = canvas->map;
    Box box = box_empty();

    for (int site = 0; site < map->layout->count; site++) {
        box_extend(&box, &map->layout->box[site]);
        canvas->count[map->marks[site]]++;
    }
    box = map->density ? map->density->box : box_grown(box, map->radius / map->unit);

    double side = fmax(box.max_x - box.min_x, box.max_y - box.min_y);
    double least = fmax(fmax(fabs(box.min_x), fabs(box.min_y)) * 0x1p-30, 1e-9 / map->unit);

    canvas->box = side > least ? box : box_grown(box, fmax(least, 1 / map->unit));
    canvas->scale =
        SIDE / fmax(canvas->box.max_x - canvas->box.min_x, canvas->box.max_y - canvas->box.min_y);
    canvas->width = GREATER((int)to_page(canvas, canvas->box.max_x, 0).x, SIDE / 2) + MARGIN;
    canvas->height = (int)to_page(canvas, 0, canvas->box.min_y).y + FOOT;
}

void map_draw(Text *text, const Map *map)
{
    Canvas canvas = {.text = text,
                     .scratch = arena_open(text->arena->host),
                     .map = map,
                     .vertices_left = MAX_VERTICES};

    frame(&canvas);
    text_add(text,
             "<svg class='map' viewBox='0 0 %d %d' role='img' aria-label='A map of the plan'>",
             canvas.width, canvas.height);

    double heaviest = map->density ? draw_people(&canvas, map->density) : 0;

    draw_reach(&canvas, MARK_CHOSEN, "chosen");
    draw_reach(&canvas, MARK_EXISTING, "existing");
    draw_sites(&canvas, MARK_CANDIDATE, "candidate");
    draw_sites(&canvas, MARK_CHOSEN, "chosen");
    draw_sites(&canvas, MARK_EXISTING, "existing");
    draw_scale_bar(&canvas);
    text_add(text, "</svg>");
    draw_legend(&canvas, heaviest);
    arena_close(canvas.scratch);
}
