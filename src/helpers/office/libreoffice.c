#include "helpers/office/libreoffice.h"

#include "base/limits.h"
#include "helpers/office/fonts.h"
#include "helpers/sandbox/sandbox.h"

#include <dlfcn.h>
#include <errno.h>
#include <poll.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* The start of LibreOfficeKit's two tables of functions, which only ever grow at their ends. Debian's package
 * of their header would bring GTK along. */
typedef struct Kit Kit;
typedef struct KitDocument KitDocument;
typedef void (*KitListener)(int type, const char *payload, void *context);

struct Kit {
    const struct {
        size_t size;
        void *destroy, *load, *get_error;
        KitDocument *(*load_with_options)(Kit *kit, const char *url, const char *options);
        void *free_error;
        void (*listen)(Kit *kit, KitListener listener, void *context);
    } * functions;
};

struct KitDocument {
    const struct {
        size_t size;
        void *destroy;
        int (*save_as)(KitDocument *document, const char *url, const char *format, const char *options);
        int (*get_type)(KitDocument *document);
        void *parts_and_tiles[10];
        void (*listen)(KitDocument *document, KitListener listener, void *context);
        void *post_key, *post_mouse;
        void (*post_command)(KitDocument *document, const char *command, const char *arguments,
                             bool notifies);
    } * functions;
};

enum { KIT_PROGRESS = 10, KIT_COMMAND_RESULT = 16, KIT_TEXT_DOCUMENT = 0 };

#define READABLE_PATHS \
    "/etc/libreoffice /usr/share/libreoffice /var/lib/libreoffice /var/spool/libreoffice /usr/share/liblangtag " \
    "/usr/share/hyphen /usr/share/zoneinfo /usr/share/icu /dev/urandom /sys/devices/system/cpu"

#define SETTING(path, name, value) \
    "<item oor:path='/org.openoffice.Office." path "'><prop oor:name='" name "'><value>" value \
    "</value></prop></item>"

/* clang-format off */
static const char settings[] =
    "<oor:items xmlns:oor='http://openoffice.org/2001/registry'>"
    SETTING("Common/Security/Scripting", "DisableMacrosExecution", "true")
    SETTING("Common/Security/Scripting", "BlockUntrustedRefererLinks", "true")
    SETTING("Common/Filter/PDF/Export", "ExportHiddenSlides", "false")
    SETTING("Common/Filter/PDF/Export", "ExportFormFields", "false")
    SETTING("Common/Filter/PDF/Export", "UseTaggedPDF", "false")
    "</oor:items>";
/* clang-format on */

typedef struct {
    OfficeDesk *desk;
    int from, to; /* the present step's share of the whole, in per cent */
} Progress;

static void note_progress(int type, const char *payload, void *context) {
    Progress *progress = context;
    int done = type == KIT_PROGRESS && payload ? int_clamp((int)strtol(payload, NULL, 10), 0, 100) : 0;
    progress->desk->percent =
        int_max(progress->desk->percent, progress->from + (progress->to - progress->from) * done / 100);
}

static void begin_step(Progress *progress, int to) {
    progress->desk->percent = progress->from = progress->to;
    progress->to = to;
}

static bool write_settings(void) {
    FILE *file = mkdir("user", 0700) == 0 ? fopen("user/registrymodifications.xcu", "w") : NULL;
    return file && fputs(settings, file) >= 0 && fclose(file) == 0;
}

typedef char Url[4 * LIMIT_URL_BYTES];

static const char *url_of(Url url, const char *folder, const char *name) {
    char *end = url + sprintf(url, "file://");
    for (; *folder; folder++)
        end += sprintf(end, *folder == '/' ? "%c" : "%%%02X", (unsigned char)*folder);
    sprintf(end, "/%s", name);
    return url;
}

static Kit *open_kit(const char *program, const char *profile) {
    static const char *const libraries[] = {"libmergedlo.so", "libsofficeapp.so"};
    Kit *(*hook)(const char *program, const char *profile) = NULL;
    for (size_t i = 0; !hook && i < sizeof libraries / sizeof *libraries; i++) {
        Url path;
        snprintf(path, sizeof path, "%s/%s", program, libraries[i]);
        void *library = dlopen(path, RTLD_LAZY);
        *(void **)&hook = library ? dlsym(library, "libreofficekit_hook_2") : NULL;
    }
    return hook ? hook(program, profile) : NULL;
}

static void note_result(int type, const char *payload, void *is_done) {
    (void)payload;
    if (type == KIT_COMMAND_RESULT)
        *(atomic_bool *)is_done = true;
}

/* Or else the PDF would show what an editor has deleted. Unlike accepting them, this works in a protected
 * document too. LibreOffice drops commands until its own thread has set the document up, so it is repeated.
 */
static void hide_tracked_changes(KitDocument *document) {
    enum { PREVIEWS = 10, PREVIEW = 10 };
    static atomic_bool is_done;
    document->functions->listen(document, note_result, &is_done);
    for (int round = 0; !is_done; round++) {
        if (round % PREVIEWS == 0)
            document->functions->post_command(
                document, ".uno:ShowTrackedChanges",
                "{\"ShowTrackedChanges\":{\"type\":\"boolean\",\"value\":\"false\"}}", true);
        poll(NULL, 0, PREVIEW);
    }
}

bool kit_confine(size_t memory_limit, const OfficeDesk *desk, uint32_t *sandbox_gaps) {
    char folder[LIMIT_URL_BYTES];
    if (!getcwd(folder, sizeof folder))
        return false;
    setenv("HOME", folder, 1);
    setenv("TMPDIR", folder, 1);
    setenv("SAL_DISABLE_OPENCL", "1", 1);
    fonts_add_stand_ins(folder);
    *sandbox_gaps =
        sandbox_enter_around(memory_limit, &(Workshop){folder, desk->installation, READABLE_PATHS});
    return true;
}

PdfFault kit_convert(const char *name, OfficeDesk *desk) {
    char folder[LIMIT_URL_BYTES], program[sizeof desk->installation + sizeof "/program"];
    Url url;
    snprintf(program, sizeof program, "%s/program", desk->installation);
    if (!getcwd(folder, sizeof folder) || !write_settings())
        return PDF_CONVERSION_NOT_STORED;
    Progress progress = {desk, 0, 20};
    Kit *kit = open_kit(program, url_of(url, folder, ""));
    if (!kit)
        return errno == ENOMEM ? PDF_CONVERSION_NO_MEMORY : PDF_CRASHED;
    kit->functions->listen(kit, note_progress, &progress);
    begin_step(&progress, 60);
    KitDocument *document = kit->functions->load_with_options(kit, url_of(url, folder, name), "Batch=true");
    begin_step(&progress, 100);
    if (document && document->functions->get_type(document) == KIT_TEXT_DOCUMENT)
        hide_tracked_changes(document);
    errno = document ? 0 : errno;
    if (document && document->functions->save_as(document, url_of(url, folder, KIT_RESULT), "pdf", NULL))
        return PDF_OK;
    if (errno == ENOSPC)
        return PDF_CONVERSION_NOT_STORED;
    return errno == ENOMEM ? PDF_CONVERSION_NO_MEMORY : PDF_NOT_CONVERTED;
}
