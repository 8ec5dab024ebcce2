#include "platform/words.h"

#include "platform/plural.h"

enum { MOST_VALUES = 6, DEEPEST = 8 };
#define VALUE SLICE("%s")
/* A sentence that has no entry may be a part that has, with a full stop. */
#define SENTENCE N_("%s.")

static const Catalogue *_Atomic in_use;
static bool keeps_english;

void words_use(Slice language) {
    in_use = catalogue_of(language);
}

void words_keep_english(void) {
    keeps_english = true;
}

const char *words_language(void) {
    return in_use ? in_use->language : "en-GB";
}

typedef struct {
    const Translation *translation;
    size_t weight; /* of the words that it has in common */
    Slice values[MOST_VALUES];
} Fit;

static Slice cut_words(Slice *pattern) {
    Slice words = slice_head(*pattern, slice_find(*pattern, VALUE));
    *pattern = slice_skip(*pattern, words.length);
    return words;
}

static void try_pattern(const Translation *translation, Slice pattern, Slice text, Fit *best) {
    Slice words = cut_words(&pattern);
    Fit fit = {translation, words.length, {{0}}};
    bool ends_alike = slice_ends_with(pattern.length ? pattern : words, ".") == slice_ends_with(text, ".");
    if (!text.length || !translation->forms[0].length ||
        !slice_equal(slice_head(text, words.length), words) || !ends_alike)
        return;
    text = slice_skip(text, words.length);
    for (size_t count = 0; pattern.length && count < MOST_VALUES; count++) {
        pattern = slice_skip(pattern, VALUE.length);
        words = cut_words(&pattern);
        size_t at = pattern.length ? slice_find(text, words) : text.length - words.length;
        if (words.length > text.length || !slice_equal(slice_head(slice_skip(text, at), words.length), words))
            return;
        fit.values[count] = slice_head(text, at);
        /* "%s of %s" is of numbers. */
        if (!count && !fit.weight && words.length > 1 && words.length <= strlen(" pages") &&
            !ascii_is_digit(text.data[0]))
            return;
        fit.weight += words.length;
        text = slice_skip(text, at + words.length);
    }
    if (!text.length && fit.weight > best->weight)
        *best = fit;
}

static void write_message(const Catalogue *catalogue, Slice text, int depth, Writer *out);

/* A translation has %s for the next value, or %2$s for the second. */
static void write_fit(const Catalogue *catalogue, const Fit *fit, int depth, Writer *out) {
    int number = 0, next = 0;
    slice_to_integer(fit->values[0], 0, INT32_MAX, &number);
    uint64_t form =
        fit->translation->english_plural.length ? (uint64_t)plural_form(catalogue->plural_rule, number) : 0;
    for (Slice rest = fit->translation->forms[form % MOST_PLURAL_FORMS]; rest.length;) {
        size_t at = slice_find_byte(rest, '%');
        writer_put(out, slice_head(rest, at));
        if (at == rest.length)
            break;
        rest = slice_skip(rest, at + 1);
        if (slice_to_integer(slice_head(rest, 1), 1, MOST_VALUES, &number))
            next = number - 1;
        slice_cut(&rest, 's');
        Slice value = fit->values[next++ % MOST_VALUES];
        /* One word is a name, whatever it happens to mean. */
        bool is_name =
            slice_find_byte(value, ' ') == value.length && !slice_is(fit->translation->english, SENTENCE);
        write_message(catalogue, value, is_name ? DEEPEST : depth + 1, out);
    }
}

/* Where the first ": " or "; " is that is not in quotes. */
static size_t find_joint(Slice text) {
    bool is_quoted = false;
    for (size_t i = 0; i + 1 < text.length; i++) {
        is_quoted ^= text.data[i] == '"';
        if (!is_quoted && strchr(":;", text.data[i]) && text.data[i + 1] == ' ')
            return i;
    }
    return text.length;
}

/* Each part of "a.pdf: it has a password; save it again" has an entry of its own. */
static void write_message(const Catalogue *catalogue, Slice text, int depth, Writer *out) {
    while (text.length) {
        Slice part = slice_head(text, find_joint(text));
        Fit fit = {0};
        for (size_t i = 0; depth < DEEPEST && i < catalogue->count; i++) {
            const Translation *translation = &catalogue->translations[i];
            try_pattern(translation, translation->english, part, &fit);
            try_pattern(translation, translation->english_plural, part, &fit);
        }
        if (fit.translation)
            write_fit(catalogue, &fit, depth, out);
        else
            writer_put(out, part);
        writer_put(out, slice_head(slice_skip(text, part.length), strlen(": ")));
        text = slice_skip(text, part.length + strlen(": "));
    }
}

void words_write(Slice english, Writer *out) {
    const Catalogue *catalogue = in_use;
    if (!catalogue || !catalogue->count || keeps_english) {
        writer_put(out, english);
        return;
    }
    while (english.length) {
        Slice line = slice_head(english, slice_find_byte(english, '\n'));
        write_message(catalogue, line, 0, out);
        writer_put(out, slice_head(slice_skip(english, line.length), 1));
        english = slice_skip(english, line.length + 1);
    }
}

void words_rewrite(Writer *out, size_t start) {
    char english[2048];
    size_t length = out->length - start;
    if (out->flush || out->overflowed || length > sizeof english)
        return;
    memcpy(english, out->buffer + start, length);
    out->length = start;
    words_write((Slice){english, length}, out);
}
