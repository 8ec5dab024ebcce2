/* A form is checked, and its entries are then recorded, posted or put in a query (HTML, 4.10.21).
 * submit_or_follow, at the end, is where a tap arrives. */
#include "shell/browser/submit.h"

#include "document/forms/constraints.h"
#include "document/forms/records.h"
#include "document/forms/spare.h"
#include "document/forms/values.h"
#include "engine/style/states.h"
#include "platform/memory.h"
#include "shell/browser/links.h"
#include "sources/net/web_visitor.h"
#include "sources/sets/decode.h"

#include <stdio.h>
#include <sys/random.h>

enum { WORK_BYTES = 4 * LIMIT_FIELDS * LIMIT_FIELD_BYTES, NOTICE_STAYS = 8000 };
#define RECORD "placard:record/"

typedef struct {
    Session *session;
    Page *page;
    Sending sending;
    Arena memory;
    FormEntry *entries;
} Submission;

static void tell(Session *session, Slice text) {
    notice_show(&session_ui(session)->notice, text, NOTICE_STAYS);
}

static void tell_of_loss(Session *session, bool was_to_send) {
    char buffer[NOTICE_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    writer_format(&text,
                  was_to_send
                      ? N_("\u201C%s\u201D is no longer on offer, so nothing was sent. Please choose again.")
                      : N_("\u201C%s\u201D is no longer on offer. Please choose again."),
                  session_page(session)->visitor->changes.lost_label);
    tell(session, writer_text(&text));
}

void submit_follow_choices(Session *session) {
    Changes *changes = &session_page(session)->visitor->changes;
    if (changes->loss != LOSS_UNTOLD)
        return;
    changes->loss = LOSS_TOLD;
    tell_of_loss(session, false);
}

/* A button's formaction counts before its form's action, and so on. */
static Slice stated(const Submission *submission, const char *name) {
    char own[24];
    snprintf(own, sizeof own, "form%s", name);
    const Sending *sending = &submission->sending;
    Slice value =
        sending->submitter ? field_attribute(&submission->page->tree, sending->submitter, own) : (Slice){0};
    return value.data ? value : field_attribute(&submission->page->tree, sending->form, name);
}

static bool is_valid(const Submission *submission) {
    const Marks *marks = page_marks(submission->page);
    for (NodeId id = 0; (id = control_next(marks->tree, submission->sending.form, id));) {
        char buffer[NOTICE_BYTES];
        Writer why = writer_over(buffer, sizeof buffer);
        if (constraints_check(marks, id, &why))
            continue;
        typing_begin(&submission->session->typing, id, NULL, true);
        typing_complain(&submission->session->typing, id, writer_text(&why));
        return false;
    }
    return true;
}

static const char *charset_of(const Page *page, NodeId form) {
    Slice labels = field_attribute(&page->tree, form, "accept-charset");
    for (Slice label; (label = slice_cut_word(&labels)).length;) {
        const char *encoding = decode_encoding_named(slice_cut(&label, ','));
        if (encoding)
            return encoding;
    }
    return page->markup.source.encoding ? page->markup.source.encoding : "utf-8";
}

static void reset(Session *session, NodeId form) {
    Marks *marks = page_marks(session_page(session));
    for (NodeId id = 0; (id = control_next(marks->tree, form, id));)
        values_reset(marks, id);
    Script *script = scripts_of_view(&session->scripts, &session_stage(session)->view);
    if (script)
        script_tell(script, &(Message){MESSAGE_RESET, .numbers = {mirror_number(&script->mirror, form)}});
    session->scripts.inputs++;
    session_page(session)->visitor->changes.is_filling_in = false;
    session_page(session)->visitor->changes.loss = LOSS_NONE;
    stage_focus(session_stage(session), 0);
    stage_lay_out(session_stage(session));
}

static void record(Submission *submission, Slice name) {
    Session *session = submission->session;
    const Page *page = submission->page;
    NodeId form = submission->sending.form;
    Location own, next;
    bool is_own = page->location.scheme == SCHEME_FILE &&
                  links_aim(session, form, SLICE("#"), &own) == LOAD_OK && own.scheme == SCHEME_FILE;
    int64_t now = loop_unix_time(session_stage(session)->views.loop) / 1000;
    const char *fault =
        is_own ? records_append(page->engine->options.records_folder, name, submission->entries, now)
               : N_("only this screen's own pages may record");
    if (fault) {
        Writer text = writer_in(&submission->memory);
        writer_format(&text, N_("This was not saved: %s."), fault);
        tell(session, writer_text(&text));
        return;
    }
    const EngineOptions *options = &page->engine->options;
    int spare_fault = spare_follow(options->records_folder, options->spare_folder);
    if (spare_fault)
        diagnostics_report(&page->engine->diagnostics, SEVERITY_WARNING,
                           &(Source){.name = SLICE("spare-dir")}, NULL, "the row has no second copy: %s",
                           strerror(spare_fault));
    if (session->note_row)
        session->note_row(session->listener, name, submission->entries);
    const FormEntry *entry = submission->entries;
    while (entry && !slice_is(entry->name, "next"))
        entry = entry->next;
    bool has_next = entry && entry->value.length && links_aim(session, form, entry->value, &next) == LOAD_OK;
    /* The next visitor must not find it by going back. */
    reset(session, form);
    if (has_next)
        links_open(session, &next);
    else
        tell(session, SLICE(N_("Thank you.")));
}

static LoadStatus post(Submission *submission, Location *target) {
    static const char types[] = "application/x-www-form-urlencoded multipart/form-data text/plain";
    const Page *page = submission->page;
    int index = slice_word_index(stated(submission, "enctype"), types);
    FormEncoding encoding = (FormEncoding)int_max(0, index);
    char boundary[48], type[96];
    unsigned long long chance = (unsigned long long)page->engine->now;
    (void)!getrandom(&chance, sizeof chance, GRND_NONBLOCK);
    snprintf(boundary, sizeof boundary, "----PlacardFormBoundary%016llx", chance);
    snprintf(type, sizeof type, encoding == ENCODING_MULTIPART ? "%.*s; boundary=%s" : "%.*s",
             SLICE_ARGUMENTS(slice_word_at(types, encoding)), boundary);
    Writer body = writer_in(&submission->memory);
    entries_write(submission->entries, encoding, submission->sending.charset, boundary, &body);
    Slice origin =
        page->location.scheme == SCHEME_WEB ? url_origin(slice_of(page->location.path)) : SLICE("");
    return body.overflowed ? LOAD_TOO_LONG
                           : web_post(page->engine->web, target->path, type, writer_text(&body), origin);
}

/* The entries take the place of the action's query. */
static Slice with_query(Submission *submission, Slice action) {
    size_t fragment = slice_find_byte(action, '#');
    Writer reference = writer_in(&submission->memory);
    writer_put(&reference, slice_head(slice_head(action, fragment), slice_find_byte(action, '?')));
    writer_put_byte(&reference, '?');
    entries_write(submission->entries, ENCODING_URL, submission->sending.charset, "", &reference);
    writer_put(&reference, slice_skip(action, fragment));
    return writer_keep(&reference, &submission->memory);
}

static void send_entries(Submission *submission, Slice action) {
    Session *session = submission->session;
    Web *web = submission->page->engine->web;
    bool posts = slice_is(stated(submission, "method"), "post");
    Location target;
    Slice reference = !posts ? with_query(submission, action) : action.length ? action : SLICE("#");
    LoadStatus status = links_aim(session, submission->sending.form, reference, &target);
    if (status == LOAD_OK && target.scheme == SCHEME_WEB && web) {
        web_begin_private(web);
        if (url_is_posted(target.path))
            *strstr(target.path, POSTED) = '\0';
        status = posts ? post(submission, &target) : status;
    }
    if (status != LOAD_OK) {
        /* What was typed stays out of the code for a phone. */
        target.path[strcspn(target.path, "?")] = '\0';
        navigation_refuse(&session->navigation, &target, status);
        return;
    }
    stage_focus(session_stage(session), 0);
    links_open(session, &target);
}

static void close_dialog_around(Session *session, NodeId element) {
    Marks *marks = page_marks(session_page(session));
    while (element && !state_is_dialog(marks->tree, element))
        element = tree_node(marks->tree, element)->parent;
    if (element && state_is_open(marks, element))
        marks_toggle(marks, element);
    stage_focus(session_stage(session), 0);
}

static void submit(Session *session, Sending sending, bool validates) {
    Page *page = session_page(session);
    Submission submission = {.session = session, .page = page, .sending = sending};
    bool is_on_its_way = online_is_opening(&session->online) && url_is_posted(session->online.wanted.path);
    if (page->visitor->changes.loss) {
        page->visitor->changes.loss = LOSS_NONE;
        tell_of_loss(session, true);
        return;
    }
    if (is_on_its_way || (validates && !stated(&submission, "novalidate").data && !is_valid(&submission)))
        return;
    if (slice_is(stated(&submission, "method"), "dialog")) {
        close_dialog_around(session, sending.form);
        return;
    }
    char *work = memory_reserve(WORK_BYTES);
    if (!work)
        return;
    Ledger ledger = {0};
    Slice action = slice_trim(stated(&submission, "action"));
    submission.memory = arena_over(work, WORK_BYTES, "", &ledger);
    submission.sending.charset = charset_of(page, sending.form);
    submission.entries = entries_of(page_marks(page), &submission.sending, &submission.memory);
    if (slice_starts_with(action, RECORD))
        record(&submission, slice_skip(action, strlen(RECORD)));
    else
        send_entries(&submission, action);
    memory_release(work, WORK_BYTES);
}

/* commandfor and popovertarget. */
static void command(Session *session, NodeId button) {
    Marks *marks = page_marks(session_page(session));
    const Tree *tree = marks->tree;
    NodeId target = control_find_id(tree, button, field_attribute(tree, button, "commandfor"));
    Slice word = field_attribute(tree, button, target ? "command" : "popovertargetaction");
    if (!target && !(target = control_find_id(tree, button, field_attribute(tree, button, "popovertarget"))))
        return;
    bool is_shown = state_is_shown_popover(marks, target) || state_is_open(marks, target);
    const char *idle_words =
        is_shown ? "show show-modal show-popover" : "hide hide-popover close request-close";
    if (slice_word_index(word, idle_words) < 0)
        marks_toggle(marks, target);
    stage_apply_changes(session_stage(session));
}

static void press(Session *session, NodeId control, Point within) {
    const Tree *tree = &session_page(session)->tree;
    FieldType type = control ? field_type(tree, control) : FIELD_NONE;
    if (type < FIELD_SUBMIT || type == FIELD_NONE || state_is_disabled(tree, control))
        return;
    NodeId form = control_form(tree, control);
    if (!form || type == FIELD_BUTTON)
        command(session, control);
    else if (type == FIELD_RESET)
        reset(session, form);
    else
        submit(session, (Sending){.form = form, .submitter = control, .point = within}, true);
}

void submit_for_script(Session *session, NodeId form, NodeId submitter) {
    bool is_button = submitter && field_type(&session_page(session)->tree, submitter) != FIELD_NONE;
    submit(session, (Sending){.form = form, .submitter = is_button ? submitter : 0}, false);
}

void submit_implicitly(Session *session, NodeId field) {
    const Tree *tree = &session_page(session)->tree;
    NodeId form = control_form(tree, field);
    int field_count = 0;
    for (NodeId id = 0; form && (id = control_next(tree, form, id));) {
        FieldType type = field_type(tree, id);
        field_count += type <= FIELD_TIME && type != FIELD_AREA;
        if (type == FIELD_SUBMIT || type == FIELD_IMAGE) {
            press(session, id, (Point){0});
            return;
        }
    }
    if (field_count == 1)
        submit(session, (Sending){.form = form}, true);
}

static void activate_control(Session *session, const Link *link, Point on_page) {
    Page *page = session_page(session);
    const Box *box = layout_box(&page->layout, link->box);
    Rect own = box && box->kind == BOX_PICTURE ? area_snapped(box_content_area(box))
                                               : (Rect){on_page.x, on_page.y, 0, 0};
    Point within = {(int)((float)(on_page.x - own.x) / page->setup.zoom),
                    (int)((float)(on_page.y - own.y) / page->setup.zoom)};
    NodeId touched = link->node, control = state_activate(page_marks(page), touched);
    if (control && control_of_choice(&page->tree, control))
        typing_note_choice(&session->typing, control);
    typing_begin(&session->typing, control, control == touched ? &on_page : NULL, true);
    press(session, control, within);
}

void submit_or_follow(Session *session, LinkId id, Point on_page) {
    Page *page = session_page(session);
    const Link *link = layout_link(&page->layout, id);
    if (state_is_behind_dialog(page_marks(page), link->node))
        return;
    if (link->kind == LINK_CONTROL)
        activate_control(session, link, on_page);
    else
        links_activate(session, id, on_page);
}
