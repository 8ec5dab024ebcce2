#include "shell/access/narrator.h"

#include "base/utf8.h"
#include "document/forms/values.h"
#include "document/page/scrolls.h"
#include "engine/scene/hit_test.h"
#include "platform/words.h"
#include "shell/compositor/link_walk.h"

enum { MOST_STOPS = 1 << 20 }; /* they are only reserved */

static View *view_of(const Narrator *narrator) {
    return &narrator->ui->stage->view;
}

void narrator_start(Narrator *narrator, Ui *ui) {
    narrator->ui = ui;
    speech_start(&narrator->speech, ui->stage->views.engine, ui->stage->views.loop);
}

void narrator_forget(Narrator *narrator) {
    if (!narrator->stops)
        return;
    speech_forget(&narrator->speech);
    memory_release(narrator->stops, MOST_STOPS * sizeof(Stop));
    memset(&narrator->stops, 0, offsetof(Narrator, speech) - offsetof(Narrator, stops));
}

/* A stop is known by its node, and by its place among those of that node. */
static size_t find_stop(const Narrator *narrator, NodeId node, size_t later) {
    for (size_t i = 0; node && i < narrator->count; i++)
        if (narrator->stops[i].node == node && !later--)
            return i + 1;
    return 0;
}

static size_t place_among_kin(const Narrator *narrator, size_t number) {
    size_t later = 0;
    for (size_t i = 0; i + 1 < number; i++)
        later += narrator->stops[i].node == narrator->stops[number - 1].node;
    return later;
}

static void renew_stops(Narrator *narrator) {
    const Page *page = view_of(narrator)->page;
    uint64_t layout = hash_pair(page->serial, page->layouts);
    if (layout == narrator->layout)
        return;
    size_t *places[] = {&narrator->cursor, &narrator->reading}, later[2] = {0};
    NodeId nodes[2] = {0};
    for (int i = 0; i < 2; i++) {
        if (!*places[i] || *places[i] > narrator->count)
            continue;
        nodes[i] = narrator->stops[*places[i] - 1].node;
        later[i] = place_among_kin(narrator, *places[i]);
    }
    narrator->layout = layout;
    narrator->count = page->is_ready ? stops_find(&page->layout, narrator->stops, MOST_STOPS) : 0;
    for (int i = 0; i < 2; i++) {
        size_t found = find_stop(narrator, nodes[i], later[i]);
        *places[i] = found ? found : *places[i] > narrator->count ? narrator->count + 1 : *places[i];
    }
}

static void scroll_to(View *view, const Stop *stop) {
    Rect place = area_snapped(layout_box(&view->page->layout, stop->box)->area),
         visible = view_visible_rect(view);
    if (place.y < visible.y || rect_bottom(place) > rect_bottom(visible))
        view_scroll_to(view, (Point){visible.x, place.y - int_max(0, visible.height - place.height) / 3});
}

static void move_cursor(Narrator *narrator, size_t number) {
    View *view = view_of(narrator);
    const Stop stop = narrator->stops[number - 1];
    narrator->cursor = number;
    narrator->owes_cursor = true;
    view->wanted.focused = stop.link;
    if (stop.link)
        link_walk_reveal(view, stop.link, &(Point){0});
    else
        scroll_to(view, &stop);
    narrator->focused = stop.link ? stop.node : 0;
    stage_focus(narrator->ui->stage, narrator->focused);
}

void narrator_hush(Narrator *narrator) {
    if (narrator->reading > 1)
        narrator->cursor = narrator->reading - 1;
    narrator->reading = 0;
    speech_hush(&narrator->speech);
}

bool narrator_step(Narrator *narrator, StepKind kind, int direction) {
    const Tree *tree = &view_of(narrator)->page->tree;
    renew_stops(narrator);
    for (size_t number = narrator->cursor + (size_t)direction; number && number <= narrator->count;
         number += (size_t)direction) {
        const Stop *stop = &narrator->stops[number - 1];
        bool is_heading = !stop->last_text && aria_role_is(aria_role(tree, stop->node), "heading");
        if (kind == STEP_TO_ANY || (kind == STEP_TO_HEADING ? is_heading : stop->link)) {
            move_cursor(narrator, number);
            return true;
        }
    }
    if (kind == STEP_TO_HEADING) {
        speech_add_own(&narrator->speech, SLICE(N_("No more headings")));
        speech_end_line(&narrator->speech);
    }
    return false;
}

void narrator_enter(Narrator *narrator, int direction) {
    renew_stops(narrator);
    narrator->cursor = direction > 0 ? 0 : narrator->count + 1;
}

void narrator_touch(Narrator *narrator, Point upright) {
    View *view = view_of(narrator);
    const Page *page = view->page;
    Point point = view_page_point(view, upright);
    const Item *item = page->is_ready ? hit_test_item(&page->list, point, view->wanted.scroll) : NULL;
    LinkId link = item ? hit_test(&page->list, point, view->wanted.scroll, 0) : 0;
    renew_stops(narrator);
    NodeId control = link ? aria_labelled_control(&page->tree, layout_link(&page->layout, link)->node) : 0;
    size_t found = find_stop(narrator, control, 0);
    for (const Box *box = item ? layout_box(&page->layout, item->box) : NULL; box && !found;
         box = layout_box(&page->layout, box->parent)) {
        BoxId id = layout_box_id(&page->layout, box);
        for (size_t i = 0; i < narrator->count && !found; i++) {
            const Stop *stop = &narrator->stops[i];
            bool holds_box =
                stop->box == id || (box->kind == BOX_TEXT && stop->box < id && id <= stop->last_text);
            found = (link ? stop->link == link : holds_box && !stop->link) ? i + 1 : 0;
        }
    }
    if (!found || found == narrator->cursor)
        return;
    narrator_hush(narrator);
    move_cursor(narrator, found);
}

void narrator_read_on(Narrator *narrator) {
    narrator->reading = narrator->cursor && narrator->cursor <= narrator->count ? narrator->cursor : 1;
}

void narrator_repeat(Narrator *narrator) {
    bool has_cursor = narrator->cursor && narrator->cursor <= narrator->count;
    narrator->owes_cursor = has_cursor;
    narrator->reading = !has_cursor;
}

static void say_line(Narrator *narrator, Slice text, const char *language) {
    speech_add(&narrator->speech, "", text, slice_of(language));
    speech_end_line(&narrator->speech);
}

static void follow_page(Narrator *narrator) {
    Page *page = view_of(narrator)->page;
    uint64_t visit = hash_mix(page->visitor->visit, slice_hash(slice_of(page->location.path)));
    if (viewing_is_awaited(page_viewing(page)) || visit == narrator->visit) {
        if (page->tree.may_be_edited || page->tree.is_scripted || page->visitor->changes.state_count)
            live_regions_follow(&narrator->regions, page, narrator->reading ? NULL : &narrator->speech);
        return;
    }
    speech_hush(&narrator->speech);
    narrator->visit = visit;
    narrator->cursor = narrator->focused = narrator->edited = 0;
    narrator->reading = 1;
    narrator->owes_cursor = false;
    live_regions_follow(&narrator->regions, page, NULL);
    speech_add(&narrator->speech, "", slice_of(page->title),
               phrases_language(page, layout_box(&page->layout, page->layout.root)));
    speech_end_line(&narrator->speech);
}

/* One character more is said by itself, as it is typed. Of a password only that there was one. */
static void follow_value(Narrator *narrator, Page *page, NodeId control, bool is_silent) {
    char buffer[LIMIT_FIELD_BYTES];
    Writer value = writer_over(buffer, sizeof buffer);
    FieldType type = field_type(&page->tree, control);
    if (type == FIELD_PASSWORD)
        values_write(page_marks(page), control, &value);
    else
        aria_write_value(&page->layout, control, &value);
    Slice text = writer_text(&value), added = slice_skip(text, narrator->value_length);
    uint64_t hash = type == FIELD_PASSWORD ? text.length : slice_hash(text);
    bool is_typed = type <= FIELD_AREA && added.length &&
                    slice_hash(slice_head(text, narrator->value_length)) == narrator->value;
    if (!is_silent && hash != narrator->value) {
        if (type <= FIELD_AREA && text.length < narrator->value_length)
            speech_add_own(&narrator->speech, SLICE(N_("Erase")));
        else if (type == FIELD_PASSWORD || (is_typed && slice_is_blank(added)))
            speech_add_own(&narrator->speech, slice_of(type == FIELD_PASSWORD ? N_("hidden") : N_("Space")));
        else
            speech_add(&narrator->speech, "", is_typed ? added : text,
                       phrases_language(page, aria_box_of(&page->layout, control)));
        speech_end_line(&narrator->speech);
    }
    narrator->value = hash;
    narrator->value_length = text.length;
}

static void follow_state(Narrator *narrator, Page *page, NodeId element, bool is_silent) {
    char buffer[256];
    Writer state = writer_over(buffer, sizeof buffer);
    phrases_write_state(page, element, &state);
    uint64_t hash = slice_hash(writer_text(&state));
    for (Slice lines = writer_text(&state); !is_silent && hash != narrator->state && lines.length;)
        speech_add_own(&narrator->speech, slice_cut(&lines, '\n'));
    speech_end_line(&narrator->speech);
    narrator->state = hash;
}

static void follow_focus(Narrator *narrator) {
    Page *page = view_of(narrator)->page;
    NodeId focused = page->is_ready ? page_marks(page)->now.focused : 0;
    if (focused != narrator->focused && find_stop(narrator, focused, 0)) {
        narrator->cursor = find_stop(narrator, focused, 0);
        narrator->owes_cursor = true;
    }
    narrator->focused = focused;
    bool is_new = narrator->owes_cursor || focused != narrator->edited;
    narrator->edited = focused;
    if (narrator->owes_cursor && narrator->cursor && narrator->cursor <= narrator->count)
        narrator->owes_cursor =
            !phrases_say_stop(&narrator->speech, page, &narrator->stops[narrator->cursor - 1]);
    if (focused && tree_is_element(&page->tree, focused)) {
        follow_state(narrator, page, focused, is_new);
        follow_value(narrator, page, focused, is_new);
    }
}

/* Returns whether `now` is news. */
static bool take_news(uint64_t *last, uint64_t now) {
    bool is_news = now && now != *last;
    *last = now;
    return is_news;
}

/* A countdown is said once. */
static uint64_t hash_without_digits(Slice text) {
    uint64_t hash = 0;
    for (size_t i = 0; i < text.length; i++)
        hash = ascii_is_digit(text.data[i]) ? hash : hash_mix(hash, (uint8_t)text.data[i]);
    return hash;
}

static void follow_own_documents(Narrator *narrator) {
    Ui *ui = narrator->ui;
    const char *owners = ui->stage->views.engine->options.language;
    bool has_dialog = ui->dialog.state == DIALOG_OPEN, has_keys = panel_height(&ui->panel);
    if (take_news(&narrator->alert, ui->alert.text.length ? slice_hash(ui->alert.text) : 0)) {
        narrator_hush(narrator);
        say_line(narrator, ui->alert.text, owners);
    }
    if (take_news(&narrator->notice, hash_without_digits(slice_of(ui->notice.text))))
        say_line(narrator, slice_of(ui->notice.text), words_language());
    if (take_news(&narrator->cover, has_dialog          ? slice_hash(slice_of(ui->dialog.text))
                                    : ui->chooser.title ? slice_hash(slice_of(ui->chooser.title))
                                                        : has_keys)) {
        narrator->reading = 0;
        if (has_dialog)
            speech_add(&narrator->speech, "", slice_of(ui->dialog.text), slice_of(owners));
        else
            speech_add_own(&narrator->speech,
                           slice_of(ui->chooser.title
                                        ? ui->chooser.title
                                        : N_("Press the down key for the keys on the screen.")));
        speech_end_line(&narrator->speech);
    }
    Overlay *ringed = ui_ringed(ui);
    const Link *link = ringed ? layout_link(&ringed->view.page->layout, ringed->ring) : NULL;
    char buffer[256];
    Writer state = writer_over(buffer, sizeof buffer);
    if (link) {
        writer_format(&state, "%s %u ", ringed->name, ringed->ring);
        aria_write_name(&ringed->view.page->layout, link->node,
                        layout_box(&ringed->view.page->layout, link->box), &state);
        phrases_write_state(ringed->view.page, link->node, &state);
    }
    if (take_news(&narrator->ring, link ? slice_hash(writer_text(&state)) : 0) && link)
        phrases_say_stop(&narrator->speech, ringed->view.page,
                         &(Stop){link->box, 0, ringed->ring, link->node});
}

static void read_on(Narrator *narrator) {
    View *view = view_of(narrator);
    while (!(narrator->is_speaking = speech_go_on(&narrator->speech)) && narrator->reading) {
        if (narrator->reading > narrator->count) {
            narrator->reading = 0;
            return;
        }
        const Stop *stop = &narrator->stops[narrator->reading - 1];
        if (!phrases_say_stop(&narrator->speech, view->page, stop))
            return;
        if (!view->all->engine->jobs.waits && !view->all->is_moving)
            scroll_to(view, stop);
        narrator->reading++;
    }
}

void narrator_follow(Narrator *narrator) {
    Stage *stage = narrator->ui->stage;
    if (!stage->views.engine->aids.has_speech) {
        narrator_forget(narrator);
        return;
    }
    if (!narrator->stops && !(narrator->stops = memory_reserve(MOST_STOPS * sizeof(Stop))))
        return;
    stage_finish_layout(stage);
    renew_stops(narrator);
    if (!stage->views.is_blank) {
        follow_page(narrator);
        follow_focus(narrator);
    }
    follow_own_documents(narrator);
    narrator->reading *= !stage->views.is_blank;
    read_on(narrator);
}
