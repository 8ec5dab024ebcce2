/* The harnesses that load a whole page. */
#include "document/page/pipeline.h"
#include "fuzz/visit.h"

enum { MOST_SHEET_BYTES = 1 << 14, MOST_LINES = 256, TAG_BITS = 1024 };

typedef struct {
    uint64_t bits[TAG_BITS / 64];
} Tags;

/* Notes each word that follows `mark`. */
static void add_tags(Tags *tags, Slice text, char mark) {
    for (slice_cut(&text, mark); text.length; slice_cut(&text, mark)) {
        Slice word = slice_head(text = slice_trim_start(text), 0);
        while (word.length < text.length && ascii_is_alphanumeric(text.data[word.length]))
            word.length++;
        size_t bit = slice_hash_folded(word) % TAG_BITS;
        tags->bits[bit / 64] |= (uint64_t)1 << bit % 64;
    }
}

static bool share_any(const Tags *a, const Tags *b) {
    uint64_t shared = 0;
    for (size_t i = 0; i < COUNT_OF(a->bits); i++)
        shared |= a->bits[i] & b->bits[i];
    return shared;
}

typedef struct {
    struct {
        Slice text;
        Tags tags; /* that its selectors start with */
    } rules[MOST_LINES];
    size_t count;
    char shortened[MOST_SHEET_BYTES];
} DefaultSheet;

static void split_into_rules(DefaultSheet *sheet, Slice text) {
    while (slice_find_byte(text, '}') < text.length && sheet->count < MOST_LINES) {
        Slice rule = slice_head(text, slice_find_byte(text, '}') + 1);
        text = slice_skip(text, rule.length);
        while (slice_starts_with(rule = slice_trim(rule), "/*"))
            rule = slice_skip(rule, slice_find(rule, SLICE("*/")) + 2);
        char buffer[MOST_SHEET_BYTES];
        Writer selectors = writer_over(buffer, sizeof buffer);
        writer_put_byte(&selectors, ',');
        writer_put(&selectors, slice_head(rule, slice_find_byte(rule, '{')));
        add_tags(&sheet->rules[sheet->count].tags, writer_text(&selectors), ',');
        sheet->rules[sheet->count++].text = rule;
    }
}

static void shorten(DefaultSheet *sheet, Source *asset, const Tags *tags) {
    if (!sheet->count)
        split_into_rules(sheet, asset->text);
    Writer out = writer_over(sheet->shortened, sizeof sheet->shortened);
    for (size_t i = 0; i < sheet->count; i++)
        if (share_any(&sheet->rules[i].tags, tags))
            writer_put(&out, sheet->rules[i].text);
    asset->text = writer_text(&out);
}

/* To read all the default rules would take longer than the rest, so those for other tags are left out. */
static void keep_default_rules_for(Slice markup) {
    static DefaultSheet html, controls;
    Tags tags = {0};
    add_tags(&tags, markup, '<');
    add_tags(&tags, SLICE("<html><head><body><tbody>"), '<');
    shorten(&html, &rig.engine.assets[ASSET_HTML_SHEET], &tags);
    shorten(&controls, &rig.engine.assets[ASSET_CONTROLS_SHEET], &tags);
}

static void apply_sheet(Source sheet) {
    Location location = rig_locate("small.html");
    rig.engine.assets[ASSET_HTML_SHEET].text =
        SLICE("div, p, td { display: block } li { display: list-item }");
    rig.engine.assets[ASSET_CONTROLS_SHEET].text = SLICE("");
    rig.engine.user_sheet = sheet;
    page_load(rig.page, &location, EXTENT_WHOLE);
}

HARNESS(css) {
    apply_sheet(rig_decode("a.css", SLICE(""), input));
}

HARNESS(stream_sheet) {
    apply_sheet(rig_decode("a.sty", SLICE("!\n"), input));
}

HARNESS(sml_sheet) {
    apply_sheet(rig_decode("a.sty", slice_starts_with(input, "<") ? SLICE("") : SLICE("<"), input));
}

/* One thing is done to each page, and its length says which. */
HARNESS(pixels) {
    static const char *const deeds[] = {"scroll 7 3",
                                        "tap 20 20",
                                        "key tab\nkey enter",
                                        "text",
                                        "press 50 50\nmove 40 20",
                                        "key tab\ntype a1\nkey enter"};
    keep_default_rules_for(input);
    if (visit(rig_save("a.html", input), slice_of(deeds[input.length % COUNT_OF(deeds)])))
        visit_check_screen();
}

HARNESS(commands) {
    keep_default_rules_for(SLICE("<div><a><p><input><details><summary>"));
    if (visit(rig_locate("touchable.html"), input))
        visit_check_screen();
}
