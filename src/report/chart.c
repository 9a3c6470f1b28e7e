#include "report/chart.h"

#include <math.h>

enum {
    WIDTH = 560,
    HEIGHT = 320,
    LEFT = 92,
    RIGHT = 520,
    TOP = 36,
    BOTTOM = 268,
    MAX_NAME = 40,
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

static void draw_axes(Text *text, const TradeoffChart *chart, double widest, double highest)
{
    for (int i = 0; i * tick_of(highest, 3) <= highest; i++) {
        double y = y_of(i * tick_of(highest, 3), highest);

        text_add(text,
                 "<path class='rule' d='M%d %.1fH%d'/><text x='%d' y='%.1f' text-anchor='end'>",
                 LEFT, y, RIGHT, LEFT - 6, y + 5);
        text_add_number(text, i * tick_of(highest, 3));
        text_add(text, "</text>");
    }
    for (int i = 0; i * tick_of(widest, 2) <= widest; i++) {
        text_add(text, "<text x='%.1f' y='%d' text-anchor='middle'>",
                 x_of(i * tick_of(widest, 2), widest), BOTTOM + 20);
        text_add_number(text, i * tick_of(widest, 2));
        text_add(text, "</text>");
    }
    text_add(text, "<text class='name' x='%d' y='%d' text-anchor='middle'>", (LEFT + RIGHT) / 2,
             HEIGHT - 8);
    text_add_escaped(text, chart->goal_name, MAX_NAME);
    text_add(text, "</text><text class='name' x='0' y='16'>");
    text_add_escaped(text, chart->reached_name, MAX_NAME);
    text_add(text, "</text>");
}

void chart_draw(Text *text, const TradeoffChart *chart)
{
    const ChartStep *plan = &chart->steps[chart->count - 1];
    double highest = 0;

    for (int i = 0; i < chart->count; i++)
        highest = fmax(highest, fmax(chart->steps[i].reached, chart->steps[i].bound));
    highest = highest > 1e-290 ? highest : 1;
    text_add(text, "<svg class='chart' viewBox='0 0 %d %d' role='img' aria-label='The trade-off'>",
             WIDTH, HEIGHT);
    draw_axes(text, chart, plan->goal, highest);
    for (int is_bound = 0; is_bound < 2; is_bound++) {
        text_add(text, "<path class='%s' d='", is_bound ? "bound" : "answer");
        for (int i = 0; i < chart->count; i++)
            text_add(text, "%c%.1f %.1f", i > 0 ? 'L' : 'M', x_of(chart->steps[i].goal, plan->goal),
                     y_of(is_bound ? chart->steps[i].bound : chart->steps[i].reached, highest));
        text_add(text, "'/>");
    }
    text_add(text,
             "<circle class='plan' cx='%d' cy='%.1f' r='7'/><text class='name' x='%d' y='%.1f' "
             "text-anchor='middle'>This plan</text></svg>",
             RIGHT, y_of(plan->reached, highest), RIGHT,
             y_of(plan->reached, highest) +
                 (plan->bound - plan->reached > highest / 32 ? 26 : -14));
}
