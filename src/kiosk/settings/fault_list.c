#include "kiosk/settings/fault_list.h"

#include "base/redact.h"
#include "sources/sets/path.h"
#include "sources/sets/url.h"

void fault_list_note(void *context, const Diagnostic *diagnostic) {
    FaultList *list = context;
    if (list->log)
        list->log->listen(list->log->context, diagnostic);
    Writer line = writer_over(list->text + list->length, sizeof list->text - list->length);
    writer_put_string(&line, list->length ? "\n" : "");
    Slice name = slice_head(path_name(url_without_query(diagnostic->file)), 200);
    writer_format(&line, diagnostic->line ? N_("%.*s, line %u") : "%.*s", SLICE_ARGUMENTS(name),
                  diagnostic->line);
    writer_put_string(&line, ": ");
    redact_write(diagnostic->cause, &line);
    list->count++;
    if (line.overflowed)
        list->left_out++;
    else
        list->length += line.length;
}

void fault_list_write(const FaultList *list, Writer *out) {
    writer_put(out, (Slice){list->text, list->length});
    if (list->left_out)
        writer_format(out, "\nAnd %u more, which \"placard check\" lists.", list->left_out);
}

void fault_list_remove(FaultList *list, Slice cause) {
    Slice text = {list->text, list->length};
    size_t at = slice_find(text, cause);
    if (!cause.length || at == text.length)
        return;
    size_t line_end = slice_find_last_byte(slice_head(text, at), '\n'), start = line_end < at ? line_end : 0;
    Slice rest = slice_skip(text, at + cause.length + !start);
    memmove(list->text + start, rest.data, rest.length);
    list->length = start + rest.length;
    list->count--;
}
