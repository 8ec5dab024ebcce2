#include "shell/ui/pattern.h"

void pattern_start(Pattern *pattern, Stage *stage) {
    *pattern = (Pattern){.name = stage->views.engine->options.name,
                         .cover = {stage, "pattern", .level = LEVEL_COVER}};
}

void pattern_follow(Pattern *pattern) {
    const Display *display = &pattern->cover.stage->display;
    if (!pattern->is_wanted) {
        overlay_hide(&pattern->cover);
        return;
    }
    Size screen = display_size(display);
    Rect whole = wall_place(&display->wall, screen);
    Values values;
    values_begin(&values);
    values_add_number(&values, values.root, "number", display->wall.part);
    values_add_text(&values, values.root, "name", slice_of(pattern->name));
    values_add_number(&values, values.root, "x", whole.x);
    values_add_number(&values, values.root, "y", whole.y);
    values_add_number(&values, values.root, "width", whole.width);
    values_add_number(&values, values.root, "height", whole.height);
    values_add_number(&values, values.root, "step", int_min(screen.width, screen.height) / 4);
    overlay_show(&pattern->cover, (Rect){0, 0, screen.width, screen.height}, &values);
}
