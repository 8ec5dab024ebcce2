#include "base/diagnostics.h"

#include "base/limits.h"
#include "base/redact.h"
#include "base/utf8.h"

#include <stdarg.h>
#include <stdio.h>

enum { EXCERPT_REACH = 40 };

static void locate(Source *source, size_t offset, Diagnostic *diagnostic) {
    const char *text = source->text.data;
    if (offset < source->counted_offset)
        source->counted_offset = source->counted_lines = source->counted_columns = 0;
    for (; source->counted_offset < offset; source->counted_offset++) {
        char byte = text[source->counted_offset];
        source->counted_lines += byte == '\n';
        source->counted_columns = byte == '\n' ? 0 : source->counted_columns + !utf8_is_continuation(byte);
    }
    diagnostic->line = source->counted_lines + 1;
    diagnostic->column = source->counted_columns + 1;

    size_t start = offset, end = offset;
    while (start > 0 && text[start - 1] != '\n' && offset - start < EXCERPT_REACH)
        start--;
    while (start < offset && utf8_is_continuation(text[start]))
        start++;
    while (end < source->text.length && text[end] != '\n' &&
           (end - offset < EXCERPT_REACH || utf8_is_continuation(text[end])))
        end++;
    diagnostic->excerpt = (Slice){text + start, end - start};
    diagnostic->excerpt_offset = offset - start;
}

void diagnostics_report(const Diagnostics *diagnostics, Severity severity, Source *source, const char *at,
                        const char *format, ...) {
    if (!diagnostics->listen || (severity == SEVERITY_REMARK && !diagnostics->wants_remarks))
        return;
    char cause[512];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);

    Diagnostic diagnostic = {.severity = severity, .file = source->name, .cause = slice_of(cause)};
    uintptr_t offset = (uintptr_t)at - (uintptr_t)source->text.data;
    if (at && offset <= source->text.length)
        locate(source, offset, &diagnostic);
    diagnostics->listen(diagnostics->context, &diagnostic);
}

/* Documents choose part of the text, so control characters must not reach a terminal. */
static void put_printable(Writer *out, Slice text) {
    char redacted[LIMIT_URL_BYTES];
    redact_into(redacted, sizeof redacted, text);
    for (const char *at = redacted; *at; at++)
        writer_put_byte(out, (char)((uint8_t)*at < ' ' ? ' ' : *at));
}

void diagnostic_write(const Diagnostic *diagnostic, Writer *out) {
    put_printable(out, diagnostic->file);
    if (diagnostic->line)
        writer_format(out, ":%u:%u", diagnostic->line, diagnostic->column);
    writer_put_string(out, diagnostic->severity == SEVERITY_ERROR ? ": error: " : ": warning: ");
    put_printable(out, diagnostic->cause);
    writer_put_byte(out, '\n');
}
