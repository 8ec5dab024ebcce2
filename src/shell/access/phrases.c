#include "shell/access/phrases.h"

#include "document/forms/controls.h"
#include "engine/style/states.h"
#include "platform/words.h"

enum { TEXT_BYTES = 16 << 10 };

Slice phrases_language(const Page *page, const Box *box) {
    Name stated = box ? box_style(&page->layout, box)->language : 0;
    Slice language = stated ? names_text(&page->tree.names, stated) : SLICE("");
    return slice_is_blank(language) ? slice_of(page->engine->options.language) : language;
}

/* A label that has the focus stands for its control. */
static NodeId subject_of(const Tree *tree, NodeId element) {
    NodeId control = aria_labelled_control(tree, element);
    return control ? control : element;
}

void phrases_write_state(Page *page, NodeId element, Writer *out) {
    const Tree *tree = &page->tree;
    const Marks *marks = page_marks(page);
    element = subject_of(tree, element);
    const AriaRole *role = aria_role(tree, element);
    if (!role)
        return;
    bool is_summary = tree_html_tag(tree, element) == NAME_summary;
    bool is_on = state_is_checked(marks, element) || aria_is_true(tree, element, "aria-checked") ||
                 aria_is_true(tree, element, "aria-pressed") || aria_is_true(tree, element, "aria-selected");
    bool is_open = is_summary ? state_is_open(marks, tree_node(tree, element)->parent)
                              : aria_is_true(tree, element, "aria-expanded");
    if (is_on || role->flags & ARIA_IS_CHECKABLE)
        writer_format(out, "%s\n", is_on ? N_("checked") : N_("not checked"));
    if (is_summary || field_attribute(tree, element, "aria-expanded").length)
        writer_format(out, "%s\n", is_open ? N_("expanded") : N_("collapsed"));
    if (tree_attribute(tree, element, NAME_required).data || aria_is_true(tree, element, "aria-required"))
        writer_put_string(out, N_("required") "\n");
    if (state_is_disabled(tree, element) || aria_is_true(tree, element, "aria-disabled"))
        writer_put_string(out, N_("unavailable") "\n");
    FOR_EACH_RECORDING(&page->recordings, recording)
        if (recording->element == element && recording->player && recording->player->state != PLAYER_PLAYING)
            writer_put_string(out, N_("Paused") "\n");
}

static void say_text(Speech *speech, const Page *page, const Stop *stop) {
    const Layout *layout = &page->layout;
    char buffer[TEXT_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    const Box *box = layout_box(layout, stop->box), *last = layout_box(layout, stop->last_text),
              *hidden = NULL;
    Slice language = phrases_language(page, box);
    for (bool is_over = false; box && !is_over;
         box = box_following(layout, box, layout_box(layout, layout->root))) {
        is_over = box == last;
        hidden = hidden && box->parent >= layout_box_id(layout, hidden) ? hidden : NULL;
        hidden = !hidden && aria_hides(layout, box) ? box : hidden;
        if (box->kind == BOX_LINE_BREAK)
            writer_put_byte(&text, ' ');
        if (box->kind != BOX_TEXT || hidden || box_style(layout, box)->visibility)
            continue;
        if (!slice_equal(language, phrases_language(page, box)) ||
            text.length + box_text(box).length > sizeof buffer) {
            speech_add(speech, " ", writer_text(&text), language);
            language = phrases_language(page, box);
            text.length = 0;
        }
        writer_put(&text, box_text(box));
    }
    speech_add(speech, " ", writer_text(&text), language);
}

static PdfAnswer ask_about(const Page *page, PictureId picture, PdfTopic topic) {
    const PdfPages *pages = &page->pictures.pdf;
    return pdfs_ask(pages->pdfs, &pdf_page_document(pages, picture)->file, topic, pdf_page_number(picture),
                    SLICE(""));
}

/* A PDF's page has its words, and each of its links those that lie under it. */
static bool say_from_pdf(Speech *speech, const Page *page, const Stop *stop, const Box *box) {
    const Layout *layout = &page->layout;
    PdfAnswer answer = ask_about(page, box->metrics->picture.id, stop->link ? PDF_LABELS : PDF_WORDS);
    Slice words = answer.text;
    for (LinkId id = box->metrics->picture.first_hotspot; stop->link && id;
         id = layout_link(layout, id)->hotspot->next)
        words = id > stop->link ? words : slice_cut(&answer.text, '\n');
    speech_add(speech, "", words, phrases_language(page, box));
    if (!answer.is_pending && (stop->link || slice_is_blank(words)))
        speech_add_own(speech, slice_of(stop->link ? N_("link") : N_("picture")));
    return !answer.is_pending;
}

static void say_element(Speech *speech, Page *page, const Stop *stop, const Box *box) {
    const Layout *layout = &page->layout;
    const Tree *tree = &page->tree;
    char buffer[TEXT_BYTES];
    Writer text = writer_over(buffer, sizeof buffer);
    NodeId element = subject_of(tree, stop->node);
    const AriaRole *role = aria_role(tree, element);
    Slice language = phrases_language(page, box);
    aria_write_name(layout, element, element == box->node ? box : NULL, &text);
    if (!text.length && !role && stop->link && layout_link(layout, stop->link)->kind != LINK_CONTROL)
        aria_write_content(layout, box, &text);
    speech_add(speech, "", writer_text(&text), language);
    text.length = 0;
    if (aria_role_is(role, "heading"))
        writer_format(&text, N_("heading level %d"), aria_heading_level(tree, element));
    else if (field_type(tree, element) == FIELD_PASSWORD)
        writer_put_string(&text, N_("Password"));
    else
        writer_put_string(&text, role                                                ? role->spoken
                                 : layout_link(layout, stop->link)->kind == LINK_URL ? N_("link")
                                                                                     : N_("button"));
    writer_put_byte(&text, '\n');
    phrases_write_state(page, element, &text);
    for (Slice lines = writer_text(&text); lines.length;)
        speech_add_own(speech, slice_cut(&lines, '\n'));
    text.length = 0;
    if (role && role->flags & ARIA_HAS_VALUE)
        aria_write_value(layout, element, &text);
    speech_add(speech, ", ", writer_text(&text), language);
    for (Slice ids = field_attribute(tree, element, "aria-describedby"), id;
         (id = slice_cut_word(&ids)).length;) {
        text.length = 0;
        if (control_find_id(tree, element, id))
            control_write_text(tree, control_find_id(tree, element, id), &text);
        speech_add(speech, ", ", writer_text(&text), language);
    }
}

bool phrases_say_stop(Speech *speech, Page *page, const Stop *stop) {
    const Box *box = layout_box(&page->layout, stop->box);
    const Measurer *measurer = &page->measurer;
    bool is_said = true;
    if (stop->last_text)
        say_text(speech, page, stop);
    else if (box->kind == BOX_PICTURE && is_pdf_page(box->metrics->picture.id))
        is_said = say_from_pdf(speech, page, stop, box);
    else if (stop_is_document(&page->layout, stop))
        speech_add(speech, "", measurer->picture_words(measurer->picture_context, box->metrics->picture.id),
                   phrases_language(page, box));
    else
        say_element(speech, page, stop, box);
    speech_end_line(speech);
    return is_said;
}
