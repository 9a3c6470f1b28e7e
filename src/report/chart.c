#include "report/chart.h"

#include "report/words.h"

enum {
    WIDTH = 560,
    HEIGHT = 320,
    LEFT = 110,
    RIGHT = 500,
    TOP = 36,
    BOTTOM = 268,
};

double round_length(double length)
{
    double power = pow(10, floor(log10(length)));

    return power * (length >= 5 * power ? 5 : length >= 2 * power ? 2 : 1);
}

static double x_of(double goal, double widest)
{
    return LEFT + (RIGHT - LEFT) * (goal / widest);
}

static double y_of(double reached, double highest)
{
    return BOTTOM - (BOTTOM - TOP) * (reached / highest);
}

/* Half a site, or half a person, would look odd. */
static double tick_of(double length, int n_ticks)
{
    return fmax(round_length(length / n_ticks), length >= 1);
}

static void draw_axes(Text *text, const Report *report, double widest, double highest)
{
    int n_ticks = widest >= 1e7 ? 1 : 2; /* at least; long numbers need room */
    const char *value = heading_of_value(text, report);
    const char *impact = report->impact_is_people ? W_COLUMN_AFFECTED : W_COLUMN_IMPACT;

    for (int i = 0; i * tick_of(highest, 3) <= highest; i++) {
        double y = y_of(i * tick_of(highest, 3), highest);

        text_add(text,
                 "<path class='rule' d='M%d %.1fH%d'/><text x='%d' y='%.1f' text-anchor='end'>",
                 LEFT, y, RIGHT, LEFT - 6, y + 5);
        text_add_number(text, i * tick_of(highest, 3));
        text_add(text, "</text>");
    }
    for (int i = 0; i * tick_of(widest, n_ticks) <= widest; i++) {
        text_add(text, "<text x='%.1f' y='%d' text-anchor='middle'>",
                 x_of(i * tick_of(widest, n_ticks), widest), BOTTOM + 20);
        text_add_number(text, i * tick_of(widest, n_ticks));
        text_add(text, "</text>");
    }
    text_add(text,
             "<text class='name' x='%d' y='%d' text-anchor='middle'>%s</text><text class='name' "
             "x='0' y='16'>%s</text>",
             (LEFT + RIGHT) / 2, HEIGHT - 6, report->has_target ? value : impact,
             report->has_target ? impact : value);
}

static void draw_line(Text *text, const Report *report, bool is_bound, double highest)
{
    text_add(text, "<path class='%s' d='", is_bound ? "bound" : "answer");
    for (int i = 0; i < report->steps.count; i++) {
        const ChartStep *step = &report->steps.items[i];

        text_add(text, "%c%.1f %.1f", i > 0 ? 'L' : 'M', x_of(step->goal, report->goal),
                 y_of(is_bound ? step->bound : step->reached, highest));
    }
    text_add(text, "'/>");
}

void chart_draw(Text *text, const Report *report)
{
    if (!(report->steps.count > 1 && report->goal > 1e-290 && isfinite(report->goal)))
        return;

    const ChartStep *plan = &report->steps.items[report->steps.count - 1];
    double highest = 0;

    for (const ChartStep *step = report->steps.items; step <= plan; step++)
        highest = fmax(highest, fmax(step->reached, step->bound));
    highest = highest > 1e-290 ? highest : 1;
    text_add(text,
             "<h2>%s</h2><figure><svg class='chart' viewBox='0 0 %d %d' role='img' "
             "aria-label='" W_CHART_LABEL "'>",
             report->has_target ? W_AIMED_LOWER : W_ALLOWED_LESS, WIDTH, HEIGHT);
    draw_axes(text, report, report->goal, highest);
    draw_line(text, report, false, highest);
    draw_line(text, report, true, highest);
    text_add(text,
             "<circle class='plan' cx='%d' cy='%.1f' r='7'/><text class='name' x='%d' y='%.1f' "
             "text-anchor='middle'>" W_THIS_PLAN "</text></svg>",
             RIGHT, y_of(plan->reached, highest), RIGHT,
             y_of(plan->reached, highest) +
                 (plan->bound - plan->reached > highest / 32 ? 26 : -14));
    text_add(text,
             "<ul class='legend'><li><i class='found'></i>" W_KEY_FOUND
             "</li><li><i class='proven'></i>%s</li></ul></figure>",
             report->has_target ? W_KEY_LOWER_BOUND : W_KEY_UPPER_BOUND);
    if (report->n_unproven_steps > 0)
        SAY_IN(text, "<p class='aside'>", "</p>", W_UNPROVEN_STEPS,
               slot_number(text, report->n_unproven_steps));
}
