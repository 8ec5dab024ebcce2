#include "kiosk/commands/pdf_links.h"

/* A link's rectangle often takes in the full stop after it, or leaves out a bracket. */
static Slice without_punctuation(Slice text) {
    while (text.length && strchr(" \"'([", text.data[0]))
        text = slice_skip(text, 1);
    while (text.length && strchr(" \"')].,;:", text.data[text.length - 1]))
        text.length--;
    return text;
}

static bool find_among(Slice labels, Slice words, size_t *index) {
    for (*index = 0; labels.length; ++*index)
        if (slice_has_same_words(without_punctuation(slice_cut(&labels, '\n')), without_punctuation(words)))
            return true;
    return false;
}

static PdfAnswer ask(const PdfPages *pages, PictureId id, PdfTopic topic) {
    return pdfs_ask(pages->pdfs, &pdf_page_document(pages, id)->file, topic, pdf_page_number(id), SLICE(""));
}

PdfLink pdf_link_find(Page *page, Slice words) {
    const PdfPages *pages = &page->pictures.pdf;
    PdfLink link = {0};
    for (BoxId id = 1; pages->count && id < page->layout.boxes.count; id++) {
        const Box *box = layout_box(&page->layout, id);
        if (box->kind != BOX_PICTURE || !is_pdf_page(box->metrics->picture.id))
            continue;
        PdfAnswer labels = ask(pages, box->metrics->picture.id, PDF_LABELS);
        link.is_pending |= labels.is_pending;
        if (!find_among(labels.text, words, &link.index))
            continue;
        link.page = box->metrics->picture.id;
        link.is_pending |= ask(pages, link.page, PDF_LINKS).is_pending;
        break;
    }
    return link;
}

LinkId pdf_link_lay_out(Stage *stage, PdfLink link) {
    Page *page = stage->view.page;
    if (link.page && pdf_pages_link(&page->pictures.pdf, link.page))
        stage_renew_links(stage);
    for (LinkId id = 1; link.page && id < page->layout.links.count; id++) {
        const Link *found = layout_link(&page->layout, id);
        const Box *box = layout_box(&page->layout, found->box);
        if (found->hotspot && box->kind == BOX_PICTURE && box->metrics->picture.id == link.page &&
            !link.index--)
            return id;
    }
    return 0;
}
