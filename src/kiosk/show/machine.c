#include "kiosk/show/machine.h"

#include "platform/replace.h"
#include "sources/sets/files.h"
#include "sources/sets/path.h"

/* What the image's scripts may say, so that the catalogues have it. */
#define WORDS_OF_SCRIPTS \
    N_("the network has refused the password") \
    N_("no network of that name is in reach") \
    N_("check the name and the country") \
    N_("this board has no Wi-Fi, or lacks the firmware for it") \
    N_("the network takes only WPA3, which this board cannot do") \
    N_("let it take WPA2 too") \
    N_("the data partition was damaged") \
    N_("some records may be lost") \
    N_("the update was refused") \
    N_("the update did not start, so the version before is back")

static Slice read_line(const char *folder, Slice name, char *buffer, size_t size) {
    Path path;
    Slice text = {buffer, 0};
    if (!path_join(path, sizeof path, slice_of(folder), name) ||
        file_read(path, buffer, size, &text.length) != LOAD_OK)
        return SLICE("");
    return slice_trim(slice_cut(&text, '\n'));
}

typedef struct {
    Path folder;
    FaultList *faults;
    const FaultList *known;
    const Diagnostics *diagnostics;
} Reading;

static bool read_fault(void *context, Slice subject) {
    Reading *reading = context;
    char buffer[256];
    Slice cause = read_line(reading->folder, subject, buffer, sizeof buffer);
    if (!cause.length)
        return true;
    fault_list_note(reading->faults, &(Diagnostic){SEVERITY_WARNING, subject, .cause = cause});
    if (!fault_list_has(reading->known, cause))
        diagnostics_report(reading->diagnostics, SEVERITY_WARNING, &(Source){.name = subject}, NULL, "%.*s",
                           SLICE_ARGUMENTS(cause));
    return true;
}

void machine_read(Machine *machine, const char *folder, const Diagnostics *diagnostics) {
    if (!folder[0])
        return;
    char buffer[sizeof machine->update];
    FaultList known = machine->faults;
    Reading reading = {"", &machine->faults, &known, diagnostics};
    machine->faults = (FaultList){0};
    path_join(reading.folder, sizeof reading.folder, slice_of(folder), SLICE("faults"));
    folder_list(reading.folder, read_fault, &reading);
    string_set(machine->update, sizeof machine->update,
               read_line(folder, SLICE("update"), buffer, sizeof buffer));
}

const char *machine_request(const char *folder, const char *name, Slice argument) {
    Path requests, path, draft;
    if (!folder[0])
        return "only Placard's image can do that";
    path_join(requests, sizeof requests, slice_of(folder), SLICE("requests"));
    path_join(path, sizeof path, slice_of(requests), slice_of(name));
    path_join(draft, sizeof draft, slice_of(requests), SLICE("draft"));
    int fault = file_replace(path, draft, 0600, argument);
    return fault ? strerror(fault) : NULL;
}
