/* How long Placard, gumbo and libxml2 take to turn a file in memory into a tree.
 *
 *     parse-speed FILE PARSER...
 *
 * Prints one JSON object with each parser's median time in milliseconds. Placard's includes checking
 * the UTF-8 and the line ends, and the others' includes freeing their trees. */
#include "engine/markup/builder.h"
#include "kiosk/settings/settings.h"

#include <gumbo.h>
#include <libxml/HTMLparser.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { ROUNDS = 11, MEMORY = 1 << 30 };

typedef struct {
    Engine engine;
    Arena memory;
    Slice file;
} Bench;

static void parse_with_placard(Bench *bench) {
    Arena memory = bench->memory;
    Source source = {.text = arena_copy(&memory, bench->file)};
    Diagnostics silent = {0};
    Tree tree;
    decode_source(&bench->engine.decoder, &source, (EncodingHints){0}, &memory, &silent);
    tree_init(&tree, source, arena_carve(&memory, arena_share(&memory, 90), "tree"));
    builder_parse(&tree, &(BuildOptions){&bench->engine.browser_grammar, SYNTAX_HTML, false, &silent},
                  memory);
}

static void parse_with_gumbo(Bench *bench) {
    GumboOptions options = kGumboDefaultOptions;
    options.max_errors = 0;
    gumbo_destroy_output(&options, gumbo_parse_with_options(&options, bench->file.data, bench->file.length));
}

static void parse_with_libxml2(Bench *bench) {
    xmlFreeDoc(htmlReadMemory(bench->file.data, (int)bench->file.length, "", "UTF-8",
                              HTML_PARSE_RECOVER | HTML_PARSE_NOERROR | HTML_PARSE_NOWARNING));
}

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

static double median_time(Bench *bench, void (*parse)(Bench *)) {
    double times[ROUNDS];
    for (int round = 0; round < ROUNDS; round++) {
        struct timespec start, end;
        clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &start);
        parse(bench);
        clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &end);
        times[round] =
            (double)(end.tv_sec - start.tv_sec) * 1e3 + (double)(end.tv_nsec - start.tv_nsec) / 1e6;
    }
    qsort(times, ROUNDS, sizeof *times, by_value);
    return times[ROUNDS / 2];
}

int main(int argc, char **argv) {
    static void (*const parsers[])(Bench *) = {parse_with_placard, parse_with_gumbo, parse_with_libxml2};
    static Bench bench;
    Settings settings;
    settings_init(&settings);
    Ledger ledger = {0};
    bench.memory = arena_over(memory_reserve(MEMORY), MEMORY, "bench", &ledger);
    if (argc < 3 || !engine_open(&bench.engine, &settings.engine, (Diagnostics){0}) ||
        file_read(argv[1], bench.memory.base, MEMORY / 8, &bench.file.length) != LOAD_OK)
        return fputs("usage: parse-speed FILE placard|gumbo|libxml2...\n", stderr), 2;
    bench.file.data = arena_take_bytes(&bench.memory, bench.file.length);
    for (int i = 2; i < argc; i++) {
        int parser = slice_word_index(slice_of(argv[i]), "placard gumbo libxml2");
        if (parser < 0)
            return fprintf(stderr, "no parser %s\n", argv[i]), 2;
        printf("%s\"%s\":%.4f", i == 2 ? "{" : ",", argv[i], median_time(&bench, parsers[parser]));
    }
    puts("}");
    return ledger.exhausted != NULL;
}
