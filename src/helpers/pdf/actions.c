#include "helpers/pdf/actions.h"

#include "base/limits.h"
#include "helpers/pdf/fields.h"
#include "helpers/pdf/reader.h"
#include "media/pictures/plan_protocol.h"

#include <math.h>

/* As Adobe's parameters for opening a PDF have it. */
static void write_place(const PopplerDest *place, Writer *out) {
    if (place->page_num < 1 || place->page_num > reader_page_count())
        return;
    writer_format(out, "#page=%d", place->page_num);
    PageShape shape = reader_page_shape(place->page_num);
    bool has_top = place->change_top || place->type == POPPLER_DEST_FITR;
    if (has_top && !shape.is_turned && place->top < shape.height)
        writer_format(out, "&view=FitH,%.0f", floor(shape.height - fmax(0, place->top)));
}

static void write_place_called(const Structure *structure, const char *name, Writer *out) {
    PopplerDest *place = structure->poppler_document_find_dest(structure->document, name);
    if (!place)
        return;
    write_place(place, out);
    structure->poppler_dest_free(place);
}

void action_write_named_place(const Structure *structure, Slice name, Writer *out) {
    char *escaped = structure->poppler_named_dest_from_bytestring((const guint8 *)name.data, name.length);
    write_place_called(structure, escaped, out);
    (structure->g_free)(escaped);
}

static void write_as_part_of_url(const char *text, Writer *out) {
    for (; *text; text++)
        if (strchr("%#?", *text) || (uint8_t)*text < ' ')
            writer_format(out, "%%%02X", (unsigned)*text);
        else
            writer_put_byte(out, *text);
}

static void write_other_file(const PopplerActionGotoRemote *action, Writer *out) {
    if (!action->file_name)
        return;
    write_as_part_of_url(action->file_name, out);
    if (action->dest && action->dest->named_dest) {
        writer_put_string(out, "#nameddest=");
        write_as_part_of_url(action->dest->named_dest, out);
    } else if (action->dest && action->dest->page_num > 0) {
        writer_format(out, "#page=%d", action->dest->page_num);
    }
}

static void write_step(const char *name, int page, Writer *out) {
    const int pages[] = {1, page - 1, page + 1, reader_page_count()};
    int step = slice_word_index(slice_of(name), "FirstPage PrevPage NextPage LastPage");
    if (step >= 0)
        write_place(&(PopplerDest){.page_num = pages[step]}, out);
    else if (!strcmp(name, "GoBack"))
        writer_put_string(out, "placard:back");
}

static void write_address(Slice address, Writer *out) {
    char buffer[LIMIT_URL_BYTES];
    Writer own = writer_over(buffer, sizeof buffer);
    if (slice_starts_with(address, PLAN_LINK_PREFIX)) {
        for (size_t i = strlen(PLAN_LINK_PREFIX); i + 1 < address.length; i += 2)
            writer_put_byte(
                &own, (char)(16 * ascii_hex_value(address.data[i]) + ascii_hex_value(address.data[i + 1])));
        address = writer_text(&own);
    }
    if (!slice_starts_with(address, "javascript:"))
        field_write(address, out);
}

void action_write_url(const Structure *structure, const PopplerAction *action, int page, Writer *out) {
    const PopplerDest *place = action->type == POPPLER_ACTION_GOTO_DEST ? action->goto_dest.dest : NULL;
    if (place && place->named_dest)
        write_place_called(structure, place->named_dest, out);
    else if (place)
        write_place(place, out);
    else if (action->type == POPPLER_ACTION_GOTO_REMOTE)
        write_other_file(&action->goto_remote, out);
    else if (action->type == POPPLER_ACTION_NAMED && action->named.named_dest)
        write_step(action->named.named_dest, page, out);
    else if (action->type == POPPLER_ACTION_URI && action->uri.uri)
        write_address(slice_of(action->uri.uri), out);
}

/* Frees `entry`. Recursion ends at LIMIT_OUTLINE_DEPTH. */
static void write_entries(const Structure *structure, PopplerIndexIter *entry, int depth, Writer *out) {
    if (!entry)
        return;
    do {
        PopplerAction *action = structure->poppler_index_iter_get_action(entry);
        writer_format(out, "%d\t", depth);
        action_write_url(structure, action, 0, out);
        writer_put_byte(out, '\t');
        field_write(slice_of(action->any.title ? action->any.title : ""), out);
        writer_put_byte(out, '\n');
        structure->poppler_action_free(action);
        if (depth + 1 < LIMIT_OUTLINE_DEPTH)
            write_entries(structure, structure->poppler_index_iter_get_child(entry), depth + 1, out);
    } while (!out->overflowed && structure->poppler_index_iter_next(entry));
    structure->poppler_index_iter_free(entry);
}

void action_write_outline(const Structure *structure, Writer *out) {
    write_entries(structure, structure->poppler_index_iter_new(structure->document), 0, out);
}
