#include "sets/code_pages.h"

#include "base/limits.h"
#include "base/utf8.h"

#include <limits.h>

/* For each language, the letters that it has beyond ASCII. */
static const struct {
    const char *name, *alphabets[CODE_PAGE_MOST_LANGUAGES];
} code_pages[CODE_PAGE_COUNT] = {
    {"CP850",
     {"äöüßé", "éèêàçùôîâëïû", "áéíóúñü", "ãõáéíóúçâêôà", "àèéìòù", "æøåé", "åäöé", "áðéíóúýþæö",
      "àèéíòóúçïü"}},
    {"CP437", {"äöüßé", "éèêàçùôîâëïû", "áéíóúñü"}},
    {"CP852", {"ąćęłńóśźż", "áčďéěíňóřšťúůýž", "áäčďéíĺľňóôŕšťúýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"}},
    {"CP866", {"абвгдеёжзийклмнопрстуфхцчшщъыьэюяєїў"}},
    {"CP932", {""}},
};

void code_pages_open(CodePages *pages) {
    *pages = (CodePages){0};
    for (int page = 0; page < CODE_PAGE_COUNT; page++)
        pages->converters[page] = iconv_open("UTF-8", code_pages[page].name);
}

void code_pages_close(CodePages *pages) {
    for (int page = 0; page < CODE_PAGE_COUNT; page++)
        if ((intptr_t)pages->converters[page] != -1)
            iconv_close(pages->converters[page]);
}

bool code_pages_convert(CodePages *pages, CodePage page, Slice name, Writer *out) {
    char *in = (char *)name.data, *end = writer_room(out);
    size_t room = out->capacity - out->length;
    if ((intptr_t)pages->converters[page] == -1 ||
        iconv(pages->converters[page], &in, &name.length, &end, &room) == (size_t)-1)
        return false;
    out->length = out->capacity - room;
    return true;
}

static bool is_latin(uint32_t character) {
    return character < 0x80 && ascii_is_letter((char)character);
}

static bool is_small(uint32_t character) {
    return unicode_upper(character) != character;
}

/* Each of these stands for two bytes. */
static int score_japanese(uint32_t before, uint32_t character, uint32_t after) {
    bool is_kana = character >= 0x3000 && character < 0x3100;
    bool is_kanji = character >= 0x4E00 && character < 0xA000;
    bool is_wide_form = character > 0xFF00 && character < 0xFF5F;
    if (is_kana)
        return 7;
    if (is_latin(before) && is_small(before) && is_latin(after))
        return -2;
    return is_kanji || is_wide_form ? 3 : -2;
}

static int score_letter(CodePage page, const char *alphabet, uint32_t before, uint32_t character,
                        uint32_t after) {
    char bytes[5] = {0};
    utf8_encode(unicode_lower(character), bytes);
    if (!strstr(alphabet, bytes))
        return -4;
    if (is_small(before) && unicode_lower(character) != character)
        return -2; /* a capital inside a word */
    if (page == CODE_PAGE_866)
        return is_latin(before) || is_latin(after) ? -3 : 2;
    /* Accents are sprinkled among plain letters. */
    return is_latin(before) || is_latin(after) ? 2 : 0;
}

static long score_name(CodePage page, const char *alphabet, Slice name) {
    long score = 0;
    for (uint32_t before = 0, character; name.length; before = character) {
        character = utf8_cut(&name);
        if (character < 0x80)
            continue;
        if (page == CODE_PAGE_932)
            score += score_japanese(before, character, utf8_first(name));
        else
            score += score_letter(page, alphabet, before, character, utf8_first(name));
    }
    return score;
}

void code_pages_weigh(CodePages *pages, Slice name) {
    enum { IMPOSSIBLE = -1000 };
    for (CodePage page = 0; page < CODE_PAGE_COUNT; page++) {
        char buffer[LIMIT_URL_BYTES];
        Writer text = writer_over(buffer, sizeof buffer);
        bool is_possible = code_pages_convert(pages, page, name, &text);
        for (size_t i = 0; i < CODE_PAGE_MOST_LANGUAGES && code_pages[page].alphabets[i]; i++)
            pages->scores[page][i] +=
                is_possible ? score_name(page, code_pages[page].alphabets[i], writer_text(&text))
                            : IMPOSSIBLE;
    }
}

CodePage code_pages_likeliest(const CodePages *pages) {
    CodePage best = 0;
    long most = LONG_MIN;
    for (CodePage page = 0; page < CODE_PAGE_COUNT; page++) {
        for (size_t i = 0; i < CODE_PAGE_MOST_LANGUAGES && code_pages[page].alphabets[i]; i++) {
            if (pages->scores[page][i] <= most)
                continue;
            most = pages->scores[page][i];
            best = page;
        }
    }
    return best;
}
