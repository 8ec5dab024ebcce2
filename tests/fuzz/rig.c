
#include "fuzz/rig.h"

#include "platform/replace.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

Rig rig;
static void (*chosen)(Slice input);

void rig_register(const char *name, void (*harness)(Slice input)) {
    const char *wanted = getenv("HARNESS");
    if (wanted && !strcmp(name, wanted))
        chosen = harness;
}

Location rig_locate(const char *name) {
    Location location = {.scheme = SCHEME_FILE};
    path_join(location.path, sizeof location.path, slice_of(rig.folder.path), slice_of(name));
    return location;
}

Location rig_save(const char *name, Slice content) {
    Location location = rig_locate(name);
    int file = open(location.path, O_WRONLY | O_CREAT, 0600);
    bool is_saved = file_write(file, content) && ftruncate(file, (off_t)content.length) == 0;
    assert(is_saved);
    close(file);
    return location;
}

Source rig_decode(const char *name, Slice start, Slice input) {
    static char *held;
    page_reset(rig.page, &rig.folder, (Room){0});
    Writer whole = writer_in(&rig.page->memory.pool);
    writer_put(&whole, start);
    writer_put(&whole, input);
    Source source = {.name = slice_of(name), .text = writer_keep(&whole, &rig.page->memory.pool)};
    decode_source(&rig.engine.decoder, &source, (EncodingHints){0}, &rig.page->memory.pool,
                  &rig.engine.diagnostics);
    free(held);
    held = malloc(source.text.length);
    source.text.data = memcpy(held, source.text.data, source.text.length);
    return source;
}

static void write_message(void *context, const Diagnostic *diagnostic) {
    (void)context;
    diagnostic_write(diagnostic, &rig.out);
}

/* NOLINTNEXTLINE(readability-non-const-parameter): libFuzzer decides the signature */
int LLVMFuzzerInitialize(int *argc, char ***argv) {
    (void)argc;
    (void)argv;
    Settings *settings = &rig.settings;
    settings_init(settings);
    settings->engine.memory = 8 << 20;
    settings->toolbar = false;
    /* That would start a process for each input. scripts.c has the harnesses for them. */
    settings->engine.runs_scripts = false;
    /* As under --script, it then leaves the user's own state alone. */
    string_set(settings->script, sizeof settings->script, SLICE("-"));
    string_set(settings->root, sizeof settings->root, SLICE("set"));
    bool is_open = chosen &&
                   engine_open(&rig.engine, &settings->engine, (Diagnostics){write_message, NULL, true}) &&
                   location_from_argument(&rig.folder, "set") &&
                   !engine_open_set(&rig.engine, &rig.folder, settings->root);
    assert(is_open);
    /* Many inputs end on an error page, whose looks are not worth the time. */
    rig.engine.assets[ASSET_PAGES_SHEET].text = SLICE("");
    rig.page = page_open(&rig.engine, PAGE_MAIN);
    rig.page->setup.viewport = (Size){200, 160};
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static char text[1 << 16];
    rig.out = writer_over(text, sizeof text);
    chosen((Slice){(const char *)data, size});
    return 0;
}
