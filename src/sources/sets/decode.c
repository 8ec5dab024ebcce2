/* choose_encoding goes through the rule in the header. Text that is UTF-8 already is only normalised, and
 * any other goes through iconv. */
#include "sources/sets/decode.h"

#include "base/scan.h"
#include "base/utf8.h"
#include "sources/sets/code_pages.h"

#include <errno.h>

static const struct {
    const char *name, *labels;
} encodings[] = {
#include "sources/sets/encoding_table.inc"
    {"utf-16le", "unicode ucs-2"},
    {"utf-8", "unicode11utf8 unicode20utf8"},
    {"shift_jis", "ms932 cp932"},
    {"euc-kr", "uhc"},
    {"x-mac-cyrillic", "mac-cyrillic"},
    /* The code pages of DOS, in which Windows writes the names in a zip. */
    {"ibm437", "ibm437 cp437"},
    {"ibm737", "ibm737 cp737"},
    {"ibm775", "ibm775 cp775"},
    {"ibm850", "ibm850 cp850"},
    {"ibm852", "ibm852 cp852"},
    {"ibm857", "ibm857 cp857"},
    {"ibm862", "ibm862 cp862"},
};

/* Where the web's encoding is wider than, or spelt unlike, iconv's of that name. */
static const char *const iconv_names[][2] = {{"shift_jis", "CP932"},
                                             {"euc-kr", "CP949"},
                                             {"gbk", "GB18030"},
                                             {"big5", "BIG5-HKSCS"},
                                             {"euc-jp", "EUC-JP-MS"},
                                             {"iso-8859-8-i", "ISO-8859-8"},
                                             {"x-mac-cyrillic", "MAC-CYRILLIC"},
                                             {"ibm737", "CP737"},
                                             {"x-user-defined", "CP1252"}};

static const char *encoding_for(Slice label) {
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        if (slice_word_index(slice_trim(label), encodings[i].labels) >= 0)
            return encodings[i].name;
    return NULL;
}

static bool is_text_but_for_zeros(Slice bytes) {
    for (size_t i = 0; i < bytes.length; i++)
        if (bytes.data[i] && (uint8_t)bytes.data[i] < ' ' && !ascii_is_space(bytes.data[i]))
            return false;
    return utf8_valid_length(bytes) + 3 >= bytes.length;
}

/* Markup and sheets are full of ASCII, which in UTF-16 has a zero in every other byte. */
static const char *sniff_utf16(Slice bytes) {
    size_t zeros[2] = {0};
    bytes = slice_head(bytes, 1024);
    for (size_t i = 0; i < bytes.length; i++)
        zeros[i % 2] += !bytes.data[i];
    /* A few stray zeros, as a C program or a crash leaves them, do not make other text UTF-16. */
    size_t least = is_text_but_for_zeros(zeros[0] + zeros[1] ? bytes : SLICE("")) ? bytes.length / 4 + 1
                                                                                  : bytes.length / 64 + 2;
    if (zeros[1] >= least && zeros[1] > 4 * zeros[0])
        return "utf-16le";
    if (zeros[0] >= least && zeros[0] > 4 * zeros[1])
        return "utf-16be";
    return NULL;
}

/* What follows `name` and "=", with or without quotes. */
static Slice value_after(Slice text, Slice name) {
    text = slice_trim_start(slice_skip(text, slice_find_folded(text, name) + name.length));
    if (name.data[0] != '@' && !slice_starts_with(text, "="))
        return SLICE("");
    while (text.length && (ascii_is_space(text.data[0]) || strchr("=\"'", text.data[0])))
        text = slice_skip(text, 1);
    size_t length = 0;
    while (length < text.length &&
           (ascii_is_alphanumeric(text.data[length]) || strchr("-_:.", text.data[length])))
        length++;
    return slice_head(text, length);
}

/* Like Chromium, this looks for <meta> as far as the head goes, since Word puts it after a long preamble. */
static Slice declared_label(Slice text) {
    enum { LEAST_SCANNED = 1024, MOST_SCANNED = 1 << 16 };
    if (slice_starts_with(text, "@charset"))
        return value_after(slice_head(text, 64), SLICE("@charset"));
    Slice from_xml = slice_starts_with(text, "<?xml")
                         ? value_after(slice_head(text, slice_find_byte(text, '>')), SLICE("encoding"))
                         : SLICE("");
    for (Slice rest = slice_head(text, MOST_SCANNED); slice_cut(&rest, '<'), rest.length;) {
        if (slice_starts_with(rest, "!--"))
            rest = slice_skip(rest, slice_find(rest, SLICE("-->")));
        if (slice_starts_with(rest, "body") && rest.data - text.data > LEAST_SCANNED)
            break;
        if (!slice_starts_with(rest, "meta ") && !slice_starts_with(rest, "meta\n") &&
            !slice_starts_with(rest, "meta\r"))
            continue;
        Slice tag = slice_cut(&rest, '>'), label = value_after(tag, SLICE("charset"));
        bool is_mere_text =
            slice_find_folded(tag, SLICE("content")) < slice_find_folded(tag, SLICE("charset")) &&
            slice_find_folded(tag, SLICE("http-equiv")) == tag.length;
        if (label.length && !is_mere_text)
            return label;
    }
    return from_xml;
}

static bool converter_for(Decoder *decoder, const char *encoding, iconv_t *converter) {
    for (size_t i = 0; i < COUNT_OF(iconv_names); i++)
        if (!strcmp(encoding, iconv_names[i][0]))
            encoding = iconv_names[i][1];
    for (size_t i = 0; i < COUNT_OF(decoder->open); i++) {
        *converter = decoder->open[i].converter;
        if (decoder->open[i].encoding == encoding)
            return true;
    }
    *converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)*converter == -1)
        return false;
    size_t slot = decoder->next++ % COUNT_OF(decoder->open);
    if (decoder->open[slot].encoding)
        iconv_close(decoder->open[slot].converter);
    decoder->open[slot].encoding = encoding;
    decoder->open[slot].converter = *converter;
    return true;
}

static void convert_with_iconv(iconv_t converter, Slice bytes, Writer *out) {
    char *in = (char *)bytes.data;
    for (bool is_flushed = false; !is_flushed && !out->overflowed;) {
        char *end = writer_room(out);
        size_t room = out->capacity - out->length;
        /* The last call, without input, lets out a letter that was held back for a possible accent. */
        is_flushed = !bytes.length;
        bool failed = iconv(converter, is_flushed ? NULL : &in, &bytes.length, &end, &room) == (size_t)-1;
        out->length = out->capacity - room;
        out->overflowed = failed && errno == E2BIG;
        if (!failed || out->overflowed || is_flushed)
            continue;
        writer_put_character(out, REPLACEMENT_CHARACTER);
        in++;
        bytes.length--;
    }
}

/* In place: CRLF and CR become LF, and NULs go. */
static size_t normalise(char *text, size_t length) {
    char *out = text;
    for (const char *at = text, *end = text + length; at < end;) {
        const char *found = scan_either(at, end, '\r', '\0');
        if (out != at)
            memmove(out, at, (size_t)(found - at));
        out += found - at;
        if (found < end && *found == '\r' && (found + 1 == end || found[1] != '\n'))
            *out++ = '\n';
        at = found + (found < end);
    }
    return (size_t)(out - text);
}

static const char *choose_encoding(Source *source, Slice *bytes, Slice transport,
                                   const Diagnostics *diagnostics) {
    static const char *const marks[][2] = {
        {"\xEF\xBB\xBF", "utf-8"}, {"\xFF\xFE", "utf-16le"}, {"\xFE\xFF", "utf-16be"}};
    for (size_t i = 0; i < COUNT_OF(marks); i++) {
        if (!slice_starts_with(*bytes, marks[i][0]))
            continue;
        *bytes = slice_skip(*bytes, strlen(marks[i][0]));
        return marks[i][1];
    }
    const char *encoding = sniff_utf16(*bytes);
    if (encoding || (transport.length && (encoding = encoding_for(transport))))
        return encoding;
    Slice label = declared_label(*bytes);
    if (label.length && !(encoding = encoding_for(label)))
        diagnostics_report(diagnostics, SEVERITY_WARNING, source, label.data, "unknown encoding \"%.*s\"",
                           SLICE_ARGUMENTS(label));
    /* A label that could be read byte by byte is not in UTF-16, whatever it says. */
    return encoding && slice_starts_with(slice_of(encoding), "utf-16") ? NULL : encoding;
}

/* Western text has its accented letters one or two at a time, and never in pairs that are valid UTF-8. */
static bool looks_western(Slice bytes) {
    for (size_t i = 0, run = 0; i < bytes.length; i++) {
        run = (uint8_t)bytes.data[i] >= 0xA1 ? run + 1 : 0;
        bool starts_sequence =
            (uint8_t)bytes.data[i] >= 0xC2 && utf8_first(slice_skip(bytes, i)) != REPLACEMENT_CHARACTER;
        if (run > 2 || starts_sequence)
            return false;
    }
    return true;
}

/* A file that was cut short to fit may end inside a character. One that is ASCII up to there may as well end
 * in a letter of another encoding. */
static bool is_cut_utf8(Slice bytes, size_t valid) {
    Slice tail = slice_skip(bytes, valid);
    for (size_t i = 1; i < tail.length; i++)
        if (i >= 3 || !utf8_is_continuation(tail.data[i]))
            return false;
    return (uint8_t)tail.data[0] >= 0xC2 && scan_non_ascii(bytes.data, tail.data) < tail.data;
}

/* For text that is not UTF-8, and names no encoding. `at` is its first byte that shows so. */
static const char *assume_encoding(const Decoder *decoder, Source *source, Slice language, const char *at,
                                   const Diagnostics *diagnostics) {
    const char *encoding = code_pages_of(language).of_text;
    if (!strcmp(encoding, WESTERN_ENCODING))
        encoding = code_pages_of(slice_of(decoder->language)).of_text;
    Severity severity = SEVERITY_REMARK;
    if (!strcmp(encoding, WESTERN_ENCODING) && !looks_western(source->text)) {
        Guess guess = code_pages_guess(source->text);
        const char *guessed = encoding_for(slice_of(guess.name));
        encoding = guessed && !slice_starts_with(slice_of(guessed), "utf-") ? guessed : encoding;
        severity = SEVERITY_WARNING;
    }
    diagnostics_report(diagnostics, severity, source, at,
                       "this is not UTF-8 and names no encoding, so it is read as %s; if that is wrong, set "
                       "\"language\" or save it as UTF-8",
                       encoding);
    return encoding;
}

static void write_as_utf8(Decoder *decoder, const char *encoding, Slice bytes, Writer *out) {
    iconv_t converter;
    if (!strcmp(encoding, "utf-8")) {
        while (bytes.length)
            writer_put_character(out, utf8_cut(&bytes));
    } else if (slice_starts_with(slice_of(encoding), "utf-16")) {
        writer_put_utf16(out, bytes, !strcmp(encoding, "utf-16be"));
    } else if (strcmp(encoding, WESTERN_ENCODING) != 0 && converter_for(decoder, encoding, &converter)) {
        convert_with_iconv(converter, bytes, out);
    } else {
        for (size_t i = 0; i < bytes.length; i++)
            writer_put_character(out, unicode_from_windows_1252((uint8_t)bytes.data[i]));
    }
}

void decode_source(Decoder *decoder, Source *source, EncodingHints hints, Arena *arena,
                   const Diagnostics *diagnostics) {
    size_t start = arena->used - source->text.length;
    Slice bytes = source->text;
    const char *encoding = choose_encoding(source, &bytes, hints.charset, diagnostics);
    bool may_be_utf8 = !encoding || !strcmp(encoding, "utf-8");
    size_t valid = may_be_utf8 ? utf8_valid_length(bytes) : 0;
    if (may_be_utf8 && (valid == bytes.length || is_cut_utf8(bytes, valid))) {
        bytes.length = valid;
    } else {
        if (!encoding)
            encoding = assume_encoding(decoder, source, hints.language, bytes.data + valid, diagnostics);
        else if (may_be_utf8)
            diagnostics_report(
                diagnostics, SEVERITY_WARNING, source, bytes.data + valid,
                "the file says that it is UTF-8, but this byte is not; save it again as UTF-8");
        Writer out = writer_in(arena);
        write_as_utf8(decoder, encoding, bytes, &out);
        bytes = writer_keep(&out, arena);
    }
    char *text = arena->base + start;
    unpoison(text, bytes.length);
    if (bytes.data != text)
        memmove(text, bytes.data, bytes.length);
    *source =
        (Source){.name = source->name, .text = {text, normalise(text, bytes.length)}, .encoding = encoding};
    arena_rewind(arena, start + source->text.length);
}

void decode_write(Decoder *decoder, Slice label, Slice bytes, Writer *out) {
    const char *encoding = encoding_for(label);
    write_as_utf8(decoder, encoding ? encoding : WESTERN_ENCODING, bytes, out);
}

void decoder_close(Decoder *decoder) {
    for (size_t i = 0; i < COUNT_OF(decoder->open); i++)
        if (decoder->open[i].encoding)
            iconv_close(decoder->open[i].converter);
}

const char *decode_encoding_named(Slice label) {
    return encoding_for(label);
}

void decode_write_back(const char *encoding, Slice text, Writer *out) {
    bool is_unicode = slice_starts_with(slice_of(encoding), "utf-");
    for (size_t i = 0; i < COUNT_OF(iconv_names); i++)
        if (!strcmp(encoding, iconv_names[i][0]))
            encoding = iconv_names[i][1];
    iconv_t converter = is_unicode ? NULL : iconv_open(encoding, "UTF-8");
    if (is_unicode || (intptr_t)converter == -1) {
        writer_put(out, text);
        return;
    }
    while (text.length) {
        char bytes[16], *to = bytes, *from = (char *)text.data;
        uint32_t character = utf8_cut(&text);
        size_t left = (size_t)(text.data - from), room = sizeof bytes;
        if (iconv(converter, &from, &left, &to, &room) != 0)
            writer_format(out, "&#%u;", character);
        iconv(converter, NULL, NULL, &to, &room);
        writer_put(out, slice_between(bytes, to));
    }
    iconv_close(converter);
}
