/* A thread reads each document and keeps its words. A query scores the documents by those, and only the
 * ones that are shown are read again for their passages. */
#include "shell/search/index.h"

#include "base/unicode.h"
#include "base/utf8.h"
#include "document/formats/formats.h"
#include "document/formats/pdf.h"
#include "document/page/template_inputs.h"
#include "sources/sets/set_walk.h"

#include <sched.h>

enum { MOST_COUNTED = 31, LONGEST_WORD = 200, WORK_BYTES = 16 << 20 };

static bool is_word_character(uint32_t character) {
    if (character < 0x80)
        return ascii_is_alphanumeric((char)character);
    utf8proc_category_t category = unicode_category(character);
    return (category >= UTF8PROC_CATEGORY_LU && category <= UTF8PROC_CATEGORY_NO) || character == SOFT_HYPHEN;
}

/* Chinese, Japanese and Thai have no spaces, so their words may be found anywhere. */
static bool is_unspaced(uint32_t character) {
    return character >= 0x2E80 || (character >= 0xE00 && character < 0xF00);
}

/* Takes the next word, and writes it folded. Returns it as it stood; empty at the end. */
static Slice cut_word(Slice *rest, Writer *folded) {
    Slice word = {rest->data, 0};
    while (rest->length && word.length < LONGEST_WORD) {
        uint32_t character = utf8_cut(rest);
        if (!is_word_character(character)) {
            if (word.length)
                break;
            word.data = rest->data;
            continue;
        }
        int32_t parts[FOLD_CAPACITY];
        if (character < 0x80)
            writer_put_byte(folded, ascii_lower((char)character));
        else
            for (size_t i = 0, count = character_fold(character, FOLD_CASE_AND_ACCENTS, parts); i < count;
                 i++)
                writer_put_character(folded, (uint32_t)int_max('!', parts[i]));
        word = slice_between(word.data, rest->data);
    }
    return word;
}

static void add_words(Writer *out, Slice text, Map *places) {
    for (size_t start = out->length;
         writer_put_byte(out, ' '), cut_word(&text, out).length && !out->overflowed; start = out->length) {
        uint64_t key = slice_hash(slice_skip(writer_text(out), start));
        uint32_t place = map_get(places, key);
        if (place) {
            out->length = start;
            out->buffer[place] = (char)int_min(MOST_COUNTED, out->buffer[place] + 1);
        } else {
            size_t count_at = out->length;
            writer_put_byte(out, 1);
            if (!out->overflowed)
                map_put(places, key, (uint32_t)count_at);
        }
    }
}

static HiddenText keep_hidden(SearchIndex *index, HiddenText hidden) {
    uint32_t *edges = hidden.count ? ARENA_TAKE(&index->memory, uint32_t, hidden.count) : NULL;
    return edges ? (HiddenText){memcpy(edges, hidden.edges, hidden.count * sizeof *edges), hidden.count}
                 : (HiddenText){0};
}

static bool add_document(SearchIndex *index, Pdfs *pdfs, const SetWalk *file, Arena work) {
    Arena counting = arena_carve(&work, arena_share(&work, 25), "");
    ShownText shown = shown_read(&index->reader, pdfs, file->path, work);
    Extract extract = shown.extract;
    IndexedDocument document = {
        .path = arena_copy(&index->memory, (Slice){file->path, strlen(file->path) + 1}).data,
        .title = arena_copy(&index->memory, extract.title),
        .hidden = keep_hidden(index, shown.hidden),
        .version = file->info.version};
    index->good_until = time_earlier(index->good_until, shown.good_until);
    /* Without its text it is still found, so that must leave room for the words of others. */
    Slice kept = slice_head(extract.text, arena_free_bytes(&index->memory) / 3);
    if (shown.is_made_up)
        document.text = kept.length ? arena_copy(&index->memory, kept) : SLICE("");
    Map places = {.arena = &counting};
    Writer words = writer_in(&index->memory);
    add_words(&words, extract.title, &places);
    add_words(&words, extract.text, &places);
    document.words = writer_keep(&words, &index->memory);
    IndexedDocument *added = index->ledger.exhausted ? NULL : POOL_ADD(&index->documents, IndexedDocument);
    if (!added)
        return false;
    *added = document;
    atomic_store(&index->ready_count, index->documents.count);
    return true;
}

/* Site generators keep their sources and scripts in folders such as _sources and _static. */
static bool is_worth_indexing(Slice path, Slice root) {
    Slice folder = slice_skip(path_folder(path), root.length);
    const Format *format = format_by_name(path);
    if (format && format->stand_in)
        format = format->stand_in(format);
    return format_is(format, KIND_DOCUMENT) && slice_find(folder, SLICE("/_")) == folder.length;
}

static void open_pdfs(SearchIndex *index, const DocumentSet *set, Arena answers, Pdfs *pdfs) {
    enum { TYPICAL_PAGE = 1024 };
    static const Diagnostics unheard;
    *pdfs = (Pdfs){.set = set,
                   .jobs = &index->reader.engine->jobs,
                   .log = &unheard,
                   .office = index->engine->pdfs.office,
                   .answers = cache_over(answers.base, answers.size, TYPICAL_PAGE)};
    *pdfs->jobs = (JobQueue){.rules = &index->rules, .waits = true, .should_stop = &index->should_stop};
}

static void add_documents(SearchIndex *index, Arena work) {
    Reader reader = engine_reader(index->reader.engine, NULL);
    const DocumentSet *set = reader.set;
    SetWalk walk;
    Pdfs pdfs;
    TemplateInputs template_inputs = {0};
    template_inputs_gather(&template_inputs, &reader);
    open_pdfs(index, set, arena_carve(&work, arena_share(&work, 6), ""), &pdfs);
    set_walk_begin(&walk, set, set->root, arena_carve(&work, arena_share(&work, 25), ""));
    while (!atomic_load(&index->should_stop) && set_walk_next(&walk)) {
        if (!is_worth_indexing(slice_of(walk.path), slice_of(set->root)) ||
            template_inputs_include(&template_inputs, &reader, walk.path))
            continue;
        if (!add_document(index, &pdfs, &walk, work))
            break;
    }
    jobs_close(pdfs.jobs);
    pdfs_close(&pdfs);
    template_inputs_forget(&template_inputs);
    /* A helper that was killed may do better next time. */
    if (index->retries.count)
        index->good_until = index->started_at;
    retries_forget(&index->retries);
    atomic_store(&index->is_incomplete, walk.hit_limit || index->ledger.exhausted);
}

/* It has its own view of the set and its own helpers, since neither can be shared between threads. */
static void *build_index(void *context) {
    SearchIndex *index = context;
    pthread_setschedparam(pthread_self(), SCHED_IDLE, &(struct sched_param){0});
    Ledger ledger = {0};
    Arena work = arena_over(memory_reserve(WORK_BYTES), WORK_BYTES, "", &ledger);
    if (work.base)
        add_documents(index, work);
    shown_close(&index->reader);
    memory_release(work.base, WORK_BYTES);
    atomic_store(&index->is_finished, true);
    return NULL;
}

/* A clock on a sign changes each minute, which is not worth reading the whole set for. */
static bool is_outdated(SearchIndex *index, int64_t now) {
    enum { SHORTEST_LIFE = 600000 };
    return atomic_load(&index->is_finished) && now >= index->good_until &&
           now >= index->started_at + SHORTEST_LIFE;
}

void search_index_start(SearchIndex *index, const Page *page) {
    Engine *engine = page->engine;
    if (index->is_started && !is_outdated(index, engine->now))
        return;
    search_index_forget(index);
    *index =
        (SearchIndex){.engine = engine, .is_started = true, .started_at = engine->now, .good_until = NEVER};
    engine->helper_budget.limit = helper_total_memory_limit(&engine->helper_rules);
    index->rules = (HelperRules){.memory_limit = engine->options.helper_memory,
                                 .has_named_sandbox_gaps = true,
                                 .budget = &engine->helper_budget,
                                 .retries = &index->retries};
    room_narrow_pictures(engine);
    engine->has_search_index = true;
    index->memory = arena_over(engine->search_memory.base, engine->search_memory.size, "the search index",
                               &index->ledger);
    index->documents = pool_carve(&index->memory, arena_share(&index->memory, 10), sizeof(IndexedDocument),
                                  "the search index");
    if (!shown_open(&index->reader, page)) {
        shown_close(&index->reader);
        atomic_store(&index->is_finished, true);
        return;
    }
    budget_start_watch(&engine->helper_budget);
    index->is_running = pthread_create(&index->thread, NULL, build_index, index) == 0;
    if (!index->is_running)
        build_index(index);
}

void search_index_wait(SearchIndex *index) {
    if (index->is_running)
        pthread_join(index->thread, NULL);
    index->is_running = false;
}

void search_index_forget(SearchIndex *index) {
    if (!index->is_started)
        return;
    atomic_store(&index->should_stop, true);
    search_index_wait(index);
    memory_forget(&index->engine->search_memory);
    index->is_started = index->engine->has_search_index = false;
}

/* `word` is folded and has a space before it. A whole word counts for more than the start of one. */
static int score_word(Slice words, Slice word) {
    if (is_unspaced(utf8_first(slice_skip(word, 1))))
        word = slice_skip(word, 1);
    int best = 0;
    for (size_t at; (at = slice_find(words, word)) < words.length;) {
        words = slice_skip(words, at + word.length);
        size_t end = 0;
        while (end < words.length && (uint8_t)words.data[end] >= ' ')
            end++;
        best = int_max(best, (end ? 0 : 2 * MOST_COUNTED) + (end < words.length ? words.data[end] : 1));
    }
    return best;
}

static int score_document(const IndexedDocument *document, Slice query) {
    enum { TITLE_SCORE = 200 };
    int total = search_find(document->title, query).length ? TITLE_SCORE : 0, words = 0;
    for (Slice rest = query;; words++) {
        char buffer[4 * LONGEST_WORD] = " ";
        Writer folded = {.buffer = buffer, .capacity = sizeof buffer, .length = 1};
        Slice word = cut_word(&rest, &folded);
        if (!word.length)
            return words ? total : 0;
        int score = score_word(document->words, writer_text(&folded));
        if (!score)
            return 0;
        total += score + (search_find(document->title, word).length ? TITLE_SCORE : 0);
    }
}

size_t search_index_query(SearchIndex *index, Slice query, SearchHit hits[LIMIT_SEARCH_RESULTS]) {
    size_t matches = 0;
    for (unsigned i = 0, count = atomic_load(&index->ready_count); i < count; i++) {
        const IndexedDocument *document = POOL_AT(&index->documents, IndexedDocument, i);
        SearchHit hit = {document, score_document(document, query)};
        if (!hit.score || !engine_lists(index->engine, document->path))
            continue;
        size_t place = matches < LIMIT_SEARCH_RESULTS ? matches : LIMIT_SEARCH_RESULTS;
        for (matches++; place > 0 && hits[place - 1].score < hit.score; place--)
            if (place < LIMIT_SEARCH_RESULTS)
                hits[place] = hits[place - 1];
        if (place < LIMIT_SEARCH_RESULTS)
            hits[place] = hit;
    }
    return matches;
}

/* If the folded `wanted` words come next in `text`, returns where they end there; else NULL. */
static const char *match_words(Slice text, Slice wanted) {
    for (bool after_space = false; wanted.length;) {
        if (!text.length)
            return NULL;
        uint32_t character = utf8_cut(&text);
        int32_t parts[FOLD_CAPACITY] = {' '};
        bool is_space = !is_word_character(character);
        size_t count = is_space ? !after_space : character_fold(character, FOLD_CASE_AND_ACCENTS, parts);
        for (size_t i = 0; i < count && wanted.length; i++)
            if (utf8_cut(&wanted) != (uint32_t)parts[i])
                return NULL;
        after_space = is_space;
    }
    return text.data;
}

Slice search_find(Slice text, Slice query) {
    char buffer[1024];
    Writer folded = writer_over(buffer, sizeof buffer);
    while (cut_word(&query, &folded).length)
        writer_put_byte(&folded, ' ');
    Slice wanted = slice_trim(writer_text(&folded));
    bool anywhere = is_unspaced(utf8_first(wanted));
    for (bool in_word = false; text.length && wanted.length;) {
        Slice here = text;
        uint32_t character = utf8_cut(&text);
        bool may_start =
            (!in_word || anywhere) && (character >= 0x80 || ascii_lower((char)character) == wanted.data[0]);
        in_word = is_word_character(character);
        const char *end = may_start && in_word ? match_words(here, wanted) : NULL;
        if (end)
            return slice_between(here.data, end);
    }
    return (Slice){0};
}
