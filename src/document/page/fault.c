#include "document/page/fault.h"

#include "base/redact.h"
#include "document/formats/template.h"
#include "platform/words.h"
#include "sources/sets/url.h"

void fault_note(Fault *fault, const Diagnostic *diagnostic) {
    if (diagnostic->severity != SEVERITY_ERROR || fault->is_set)
        return;
    fault->is_set = true;
    fault->line = diagnostic->line;
    fault->column = diagnostic->column;
    fault->excerpt_offset = diagnostic->excerpt_offset;
    redact_into(fault->file, sizeof fault->file, diagnostic->file);
    redact_into(fault->cause, sizeof fault->cause, diagnostic->cause);
    string_set(fault->excerpt, sizeof fault->excerpt, diagnostic->excerpt);
}

static Slice translated(const char *english, char buffer[1024]) {
    Writer text = writer_over(buffer, 1024);
    words_write(slice_of(english), &text);
    return writer_text(&text);
}

void fault_write_page(const Fault *fault, Slice templates, Slice path, Slice root, Writer *out) {
    char cause[1024];
    if (load_status_is_outage(fault->of_server)) {
        const char *state =
            fault->of_server == LOAD_PENDING ? N_("connecting") : load_status_text(fault->of_server);
        TEMPLATE_WRITE(templates, out, "waiting", url_origin(path), translated(state, cause));
        return;
    }
    /* Visitors have no use for where the set is mounted. */
    Slice file = slice_of(fault->file);
    if (file.length > root.length + 1 && !url_is_web(file) && path_is_within(file, root))
        file = slice_skip(file, root.length + (root.length > 1));
    char buffer[128];
    Writer position = writer_over(buffer, sizeof buffer);
    if (fault->line)
        writer_format(&position, N_(", line %u, column %u"), fault->line, fault->column);
    words_rewrite(&position, 0);
    TEMPLATE_WRITE(templates, out, "error", file, writer_text(&position), translated(fault->cause, cause));
    Slice excerpt = slice_of(fault->excerpt);
    if (!slice_is_blank(excerpt))
        TEMPLATE_WRITE(templates, out, "error-excerpt",
                       slice_trim_start(slice_head(excerpt, fault->excerpt_offset)),
                       slice_skip(excerpt, fault->excerpt_offset));
    TEMPLATE_WRITE_PLAIN(templates, out, "error-end");
}
