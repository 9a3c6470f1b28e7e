#include "report/map.h"

#include "base/sort.h"
#include "report/chart.h"
#include "report/words.h"

enum {
    N_SHADES = 5,
    FOOT = 90, /* for the scale bar */
    SKETCH_BOLDNESS = 2,
    TAG = 34, /* the radius of an area's letter */
    LETTER_WIDTH = 28,
    LETTER_HEIGHT = 56,
    MAX_NAMES = 60,
    MAX_NAME_ON_MAP = 30,
    /* In bytes. */
    LAYER_BUDGET = 100000,
    SKETCHES_BUDGET = 300000,
};

typedef struct Lettering {
    Text *text;
    const Ground *ground;
    VECTOR(Box) taken;
} Lettering;

static int shade_of(double weight, double heaviest)
{
    return weight > 0 ? N_SHADES - 1 - (int)fmin(log(heaviest / weight) / log(4), N_SHADES - 1)
                      : -1;
}

/* Returns the most people in a cell. Each shade holds a quarter of the one before. */
static double draw_people(Text *text, const Ground *ground)
{
    const Density *density = ground->density;
    Vertex corner = ground_place(ground, density->box.min_x, density->box.min_y);
    double side = density->cell * ground->scale;
    double heaviest = 0;

    for (int cell = 0; cell < density->columns * density->rows; cell++)
        heaviest = fmax(heaviest, sum_value(&density->sums[cell]));
    text_add(text,
             "<g shape-rendering='crispEdges' transform='translate(%.0f %.0f) scale(%.4f %.4f) "
             "translate(0 .5)'>",
             corner.x, corner.y, side, -side);
    for (int shade = 0; shade < N_SHADES; shade++) {
        text_add(text, "<path class='people%d' d='", shade);
        for (int row = 0; row < density->rows; row++) {
            const Sum *sums = density->sums + (ptrdiff_t)row * density->columns;

            for (int first = 0, end = 0; first < density->columns; first = end + 1) {
                for (end = first;
                     end < density->columns && shade_of(sum_value(&sums[end]), heaviest) == shade;)
                    end++;
                if (end > first)
                    text_add(text, "M%d %dh%d", first, row, end - first);
            }
        }
        text_add(text, "'/>");
    }
    text_add(text, "</g>");
    return heaviest;
}

static double dot_width(int count)
{
    return fmin(fmax(260 / sqrt(count + 1), 5), 22);
}

/* The plan's new or its existing sites, in the layout's order, in which neighbours are near. */
static SiteLayer layer_of(Arena *arena, const Ground *ground, const Totals *plan, bool are_fixed)
{
    int *sites = NEW(arena, int, plan->n_sites);
    int count = 0;

    for (int i = 0; i < plan->n_sites; i++)
        if (ground->is_fixed[plan->sites[i]] == are_fixed)
            sites[count++] = plan->sites[i];
    return (SiteLayer){.sites = sites, .count = sort_distinct(arena->host, sites, count)};
}

static void draw_layer(Text *text, const Ground *ground, SiteLayer layer, const char *class_name,
                       double dot, int budget)
{
    layer.class_name = class_name;
    layer.dot = dot;
    canvas_draw_sites(text, ground, layer, budget);
}

/* It takes six budgets at most. Dots are larger by `boldness`. */
static void draw_plan(Text *text, const Ground *ground, const Totals *plan, double boldness,
                      int budget)
{
    Arena *scratch = arena_open(text->arena->host);
    SiteLayer all = {.count = ground->layout->count, .is_solid = boldness > 1};
    SiteLayer chosen = layer_of(scratch, ground, plan, false);
    SiteLayer existing = layer_of(scratch, ground, plan, true);
    double dot = dot_width(plan->n_sites) * boldness;

    draw_layer(text, ground, all, "candidate", fmax(dot_width(all.count) * 0.6, 4) * boldness,
               budget);
    draw_layer(text, ground, existing, "reach existing", 0, budget);
    draw_layer(text, ground, chosen, "reach chosen", 0, budget);
    canvas_draw_borders(text, ground, budget);
    draw_layer(text, ground, existing, "dots existing", dot, budget);
    draw_layer(text, ground, chosen, "dots chosen", dot, budget);
    arena_close(scratch);
}

/* Takes the room around a place, if it is free and on the map. */
static bool take_room(Lettering *lettering, Vertex at, double width, double height)
{
    Box room = {at.x - width / 2, at.y - height / 2, at.x + width / 2, at.y + height / 2};
    Vertex size = lettering->ground->size;

    if (room.min_x < 0 || room.min_y < 0 || room.max_x > size.x || room.max_y > size.y)
        return false;
    for (int i = 0; i < lettering->taken.count; i++)
        if (boxes_meet(&room, &lettering->taken.items[i]))
            return false;
    PUSH(lettering->text->arena, lettering->taken, room);
    return true;
}

static Vertex place_of_site(const Ground *ground, int site)
{
    return ground_place(ground, ground->layout->centre[site].x, ground->layout->centre[site].y);
}

/* The letter stands beside the area's outermost site in some direction, on a line from it. */
static void tag_area(Lettering *lettering, const AreaLine *area, int number)
{
    static const Vertex WAYS[] = {{0.7, -0.7}, {-0.7, -0.7}, {0.7, 0.7}, {-0.7, 0.7},
                                  {0, -1},     {1, 0},       {-1, 0},    {0, 1}};
    const int n_ways = sizeof WAYS / sizeof *WAYS;

    for (int turn = 0; turn < 5 * n_ways; turn++) {
        Vertex way = WAYS[turn % n_ways];
        Vertex from = place_of_site(lettering->ground, area->totals.sites[0]);
        int distance = (2 + turn / n_ways) * TAG;

        for (int i = 1; i < area->totals.n_sites; i++) {
            Vertex other = place_of_site(lettering->ground, area->totals.sites[i]);

            if ((other.x - from.x) * way.x + (other.y - from.y) * way.y > 0)
                from = other;
        }
        host_work(lettering->text->arena->host, 10 * (int64_t)area->totals.n_sites);

        Vertex at = {from.x + way.x * distance, from.y + way.y * distance};

        if (!take_room(lettering, at, 2 * TAG, 2 * TAG))
            continue;
        text_add(lettering->text,
                 "<g class='tag'><path d='M%.0f %.0fL%.0f %.0f'/><circle cx='%.0f' cy='%.0f' "
                 "r='%d'/><text x='%.0f' y='%.0f'>%s</text></g>",
                 from.x, from.y, at.x, at.y, at.x, at.y, TAG, at.x, at.y,
                 slot_area(lettering->text, number).markup);
        return;
    }
}

/* The middle of the widest part of a border that shows at this height; else of its box. */
static Vertex middle_at(Lettering *lettering, const Border *border, double y, Crossings *crossings)
{
    Vertex at = {(border->box.min_x + border->box.max_x) / 2, y};
    double widest = 0;

    border_cross(lettering->text->arena, border, y, crossings);
    for (int i = 0; i + 1 < crossings->count; i += 2) {
        double left = fmax(crossings->items[i], 0);
        double right = fmin(crossings->items[i + 1], lettering->ground->size.x);

        if (right - left > widest)
            at.x = (left + right) / 2;
        widest = fmax(widest, right - left);
    }
    return crossings->count > 0 && widest == 0 ? (Vertex){-CANVAS_SIDE, y} : at;
}

static bool name_border(Lettering *lettering, const Border *border, Crossings *crossings)
{
    static const double HEIGHTS[] = {0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82};
    double top = fmax(border->box.min_y, 0);
    double bottom = fmin(border->box.max_y, lettering->ground->size.y);
    int length = 0;

    for (const char *at = border->name; *at && length < MAX_NAME_ON_MAP; at++)
        length += (*at & 0xc0) != 0x80;
    for (size_t i = 0; i < sizeof HEIGHTS / sizeof *HEIGHTS; i++) {
        Vertex at =
            middle_at(lettering, border, top + (bottom - top) * HEIGHTS[i] + 0.5, crossings);

        if (!take_room(lettering, at, length * LETTER_WIDTH, LETTER_HEIGHT))
            continue;
        text_add(lettering->text, "<text class='place' x='%.0f' y='%.0f'>", at.x, at.y);
        text_add_escaped(lettering->text, border->name, MAX_NAME_ON_MAP);
        text_add(lettering->text, "</text>");
        return true;
    }
    return false;
}

static void draw_lettering(Text *text, const Report *report)
{
    const Ground *ground = report->ground;
    Lettering lettering = {.text = text, .ground = ground};
    Crossings crossings = {0};

    /* Nothing is written over a small area. */
    for (int i = 0; i < report->areas.count; i++) {
        const Box *box = &report->areas.items[i].box;
        Vertex from = ground_place(ground, box->min_x, box->max_y);
        Vertex to = ground_place(ground, box->max_x, box->min_y);

        if (fmax(to.x - from.x, to.y - from.y) < CANVAS_SIDE / 8.0)
            PUSH(text->arena, lettering.taken, box_grown((Box){from.x, from.y, to.x, to.y}, 8));
    }
    for (int i = 0; i < report->areas.count; i++)
        tag_area(&lettering, &report->areas.items[i], i);
    for (int i = 0, n_named = 0; i < ground->borders.count && n_named < MAX_NAMES; i++)
        if (ground->borders.items[i].name)
            n_named += name_border(&lettering, &ground->borders.items[i], &crossings);
}

static void draw_scale_bar(Text *text, const Report *report)
{
    const Ground *ground = report->ground;
    double length = round_length(ground->size.x / 4 / ground->scale * ground->unit);
    double drawn = length / ground->unit * ground->scale;

    text_add(text, "<path class='bar' d='M3 %.0fv24h%.0fv-24'/><text x='%.0f' y='%.0f'>%s</text>",
             ground->size.y + 40, drawn, drawn + 24, ground->size.y + 68,
             slot_length(text, report, length).markup);
}

static void draw_legend(Text *text, const Report *report, double heaviest)
{
    const Ground *ground = report->ground;

    text_add(text, "<ul class='legend'><li><i class='chosen'></i>" W_KEY_CHOSEN "</li>");
    if (report->reading.n_fixed > 0)
        text_add(text, "<li><i class='existing'></i>" W_KEY_EXISTING "</li>");
    text_add(text,
             "<li><i class='candidate'></i>" W_KEY_CANDIDATE
             "</li><li><i class='tag'>%s</i>" W_KEY_AREA "</li>",
             slot_area(text, 0).markup);
    if (ground->density && heaviest > 0)
        SAY_IN(text, "<li><i class='people'></i>", "</li>", W_KEY_PEOPLE,
               slot_number(text, in_people(heaviest)),
               slot_length(text, report, in_people(ground->density->cell * ground->unit)));
    text_add(text, "</ul>");
}

/* An inner drawing cuts off what lies beyond the frame. */
static void open_frame(Text *text, const Ground *ground, const char *class_name, int foot)
{
    text_add(text,
             "<svg class='%s' viewBox='0 0 %.0f %.0f' role='img' aria-label='" W_MAP_LABEL
             "'><svg width='%.0f' height='%.0f'>",
             class_name, ground->size.x, ground->size.y + foot, ground->size.x, ground->size.y);
}

static void close_frame(Text *text, const Ground *ground)
{
    text_add(text, "<rect class='frame' width='%.0f' height='%.0f'/></svg>", ground->size.x,
             ground->size.y);
}

void map_draw(Text *text, const Report *report)
{
    const Ground *ground = report->ground;

    if (!ground)
        return;
    text_add(text, "<h2>" W_MAP "</h2><figure>");
    open_frame(text, ground, "map", FOOT);

    double heaviest = ground->density ? draw_people(text, ground) : 0;

    draw_plan(text, ground, &report->plan, 1, LAYER_BUDGET);
    draw_lettering(text, report);
    close_frame(text, ground);
    draw_scale_bar(text, report);
    text_add(text, "</svg>");
    draw_legend(text, report, heaviest);
    text_add(text, "</figure>");
}

void map_sketch(Text *text, const Report *report, const AlternativeLine *line)
{
    const Ground *ground = report->ground;
    Arena *scratch = arena_open(text->arena->host);
    int budget = SKETCHES_BUDGET / 8 / report->alternatives.count;
    Totals moved = {.n_sites = line->elsewhere.count, .sites = line->elsewhere.items};
    SiteLayer elsewhere = layer_of(scratch, ground, &moved, false);

    open_frame(text, ground, "sketch", 0);
    draw_plan(text, ground, &line->totals, SKETCH_BOLDNESS, budget);
    draw_layer(text, ground, elsewhere, "reach elsewhere", 0, budget);
    draw_layer(text, ground, elsewhere, "dots elsewhere",
               dot_width(line->totals.n_sites) * SKETCH_BOLDNESS, budget);
    close_frame(text, ground);
    text_add(text, "</svg>");
    arena_close(scratch);
}
