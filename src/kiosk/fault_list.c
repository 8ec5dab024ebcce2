#include "kiosk/fault_list.h"

#include "sets/path.h"

void fault_list_note(void *context, const Diagnostic *diagnostic) {
    FaultList *list = context;
    if (list->log)
        list->log->listen(list->log->context, diagnostic);
    Writer line = writer_over(list->text + list->length, sizeof list->text - list->length);
    writer_put_string(&line, list->length ? "\n" : "");
    writer_put(&line, path_name(diagnostic->file));
    if (diagnostic->line)
        writer_format(&line, ", line %u", diagnostic->line);
    writer_put_string(&line, ": ");
    writer_put(&line, diagnostic->cause);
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
