#include "screen/outputs.h"

#include "screen/fbdev.h"
#include "screen/kms.h"

#include <glob.h>

typedef struct {
    const char *name, *devices;
    OutputOpener open;
    OutputNeed need;
} Attempt;

/* A panel on SPI may sit beside an HDMI port with nothing in it, so waiting for a display comes last. */
static const Attempt attempts[] = {
    {"kms", "/dev/dri/card*", output_open_kms, OUTPUT_WITH_CONNECTOR},
    {"kms", "/dev/dri/card*", output_open_kms, OUTPUT_WITH_DISPLAY},
    {"fbdev", "/dev/fb[0-9]*", output_open_fbdev, OUTPUT_WITH_DISPLAY},
    {"kms", "/dev/dri/card*", output_open_kms, OUTPUT_ANY},
    {"fbdev", "/dev/fb[0-9]*", output_open_fbdev, OUTPUT_ANY},
};

static Output *try_devices(const Attempt *attempt, const char *device, const DisplayOptions *options,
                           Writer *tried) {
    glob_t found = {0};
    Output *output = NULL;
    if (!*device)
        glob(attempt->devices, 0, NULL, &found);
    if (!*device && !found.gl_pathc && attempt->need == OUTPUT_ANY)
        writer_format(tried, "; %s: there is no %s", attempt->name, attempt->devices);
    for (size_t i = 0; !output && i < (*device ? 1 : found.gl_pathc); i++) {
        const char *path = *device ? device : found.gl_pathv[i], *cause = "";
        output = attempt->open(path, options, attempt->need, &cause);
        if (!output && attempt->need == OUTPUT_ANY)
            writer_format(tried, "; %s: %s: %s", attempt->name, path, cause);
    }
    globfree(&found);
    return output;
}

Output *output_choose(const DisplayOptions *options, Writer *tried) {
    Slice device = slice_of(options->output), kind = slice_cut(&device, ':');
    Output *output = NULL;
    for (size_t i = options->connector[0] ? 0 : 1; !output && i < COUNT_OF(attempts); i++)
        if (slice_is(kind, "auto") || slice_is(kind, attempts[i].name))
            output = try_devices(&attempts[i], device.length ? device.data : "", options, tried);
    return output;
}
