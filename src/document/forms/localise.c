#include "document/forms/localise.h"

#include "base/utf8.h"
#include "document/forms/editing.h"
#include "platform/words.h"
#include "sources/data/locale.h"

typedef struct {
    const char *language;
    char order[4], separator;
    bool has_half_days;
} Custom;

/* Read off the way in which ICU writes 13:45 on 22 November 2033. */
static const Custom *custom(void) {
    enum { SAMPLE = 2016279900 };
    static _Thread_local Custom known;
    if (known.language == words_language())
        return &known;
    known = (Custom){words_language(), "dmy", '/', false};
    char buffer[128];
    Writer sample = writer_over(buffer, sizeof buffer);
    Locale locale = {0};
    locale_use(&locale, slice_of(known.language));
    locale_write_date(&locale, DATE_NUMERIC, SAMPLE, &sample);
    Slice date = writer_text(&sample);
    size_t day = slice_find(date, SLICE("22")), month = slice_find(date, SLICE("11")),
           year = slice_find(date, SLICE("2033"));
    if (day < date.length && month + 2 < date.length && year < date.length) {
        memcpy(known.order, year < month ? "ymd" : month < day ? "mdy" : "dmy", sizeof known.order);
        known.separator = (char)(strchr(".-", date.data[month + 2]) ? date.data[month + 2] : '/');
    }
    sample.length = 0;
    locale_write_date(&locale, DATE_TIME, SAMPLE, &sample);
    known.has_half_days = slice_find(writer_text(&sample), SLICE("1:45")) < sample.length;
    locale_close(&locale);
    return &known;
}

const char *localise_date_order(void) {
    return custom()->order;
}

/* Without `parts`, its pattern. */
static void write_date(const int *parts, Writer *out) {
    char buffer[64];
    Writer patterns = writer_over(buffer, sizeof buffer);
    words_write(SLICE(N_("yyyy mm dd")), &patterns);
    for (const char *letter = custom()->order; *letter; letter++) {
        int part = *letter == 'y' ? 0 : *letter == 'm' ? 1 : 2;
        if (parts)
            writer_format(out, part ? "%02d" : "%04d", parts[part]);
        else
            writer_put(out, slice_word_at(writer_string(&patterns), part));
        if (letter[1])
            writer_put_byte(out, custom()->separator);
    }
}

void localise_control(Slice text, Writer *out) {
    int parts[3];
    Slice value = slice_head(text, slice_find(text, SLICE("\u200B")));
    if (editing_read_parts(value, FIELD_DATE, parts))
        write_date(parts, out);
    else if (slice_is(value, "mm/dd/yyyy"))
        write_date(NULL, out);
    else if (editing_read_parts(value, FIELD_TIME, parts) && custom()->has_half_days)
        writer_format(out, "%02d:%02d %s", (parts[0] + 11) % 12 + 1, parts[1], parts[0] < 12 ? "AM" : "PM");
    else if (slice_is(value, "--:-- --") && !custom()->has_half_days)
        writer_put_string(out, "--:--");
    else if (slice_is(value, N_("Submit")) || slice_is(value, N_("Reset")))
        words_write(text, out);
    else
        writer_put(out, text);
}
