#include "helpers/manage/languages.h"

#include "base/language.h"
#include "helpers/manage/home.h"
#include "helpers/manage/tree.h"
#include "platform/catalogue.h"

/* Browsers list them in the order of their liking. */
static const Catalogue *choose(const Call *call) {
    for (Slice wishes = call_header(call, "Accept-Language"); wishes.length;) {
        Slice wish = slice_cut(&wishes, ','), language = language_primary(slice_trim(slice_cut(&wish, ';')));
        if (slice_is(language, "en"))
            break;
        if (language_is_known(language) && catalogue_exists(language))
            return catalogue_of(language);
    }
    return catalogue_of(SLICE("en"));
}

void languages_list_words(Call *call) {
    const Catalogue *catalogue = choose(call);
    Text text;
    Writer *out = text_open(&text);
    writer_format(out, "{\"language\":\"%s\",\"words\":{", catalogue->language);
    for (size_t i = 0; i < catalogue->count; i++) {
        writer_put_string(out, i ? "," : "");
        writer_put_json_string(out, catalogue->translations[i].english);
        writer_put_byte(out, ':');
        writer_put_json_string(out, catalogue->translations[i].forms[0]);
    }
    writer_put_string(out, "}}");
    call_answer_json(call, &text);
}

void languages_answer_page(Call *call, const char *name, unsigned status) {
    const Slice opener = SLICE("{{#_}}"), closer = SLICE("{{/_}}");
    char path[2 * LIMIT_URL_BYTES], template[4 << 10], buffer[8 << 10];
    Writer page = writer_over(buffer, sizeof buffer);
    snprintf(path, sizeof path, "%s/assets/owner/%s", home_setting(MANAGE_ASSETS), name);
    for (Slice rest = tree_recall(path, template, sizeof template); rest.length;) {
        writer_put(&page, slice_head(rest, slice_find(rest, opener)));
        rest = slice_skip(rest, slice_find(rest, opener) + opener.length);
        writer_put(&page, catalogue_find(choose(call), slice_head(rest, slice_find(rest, closer))));
        rest = slice_skip(rest, slice_find(rest, closer) + closer.length);
    }
    call_answer(call, status, "text/html; charset=utf-8", writer_text(&page));
}
