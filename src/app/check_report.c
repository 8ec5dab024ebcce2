#include "app/check_report.h"

#include "app/document.h"
#include "app/output.h"
#include "document/formats/template.h"
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { THUMBNAIL_WIDTH = 320 };

static void write_part(CheckReport *report, const char *part, const Slice *fields, size_t count) {
    char buffer[4 * LIMIT_URL_BYTES];
    Writer out = writer_over(buffer, sizeof buffer);
    template_write(engine_templates(report->engine), part, fields, count, &out);
    fprintf(report->file, "%s\n", writer_string(&out));
}

/* The folder may not exist yet, so its nearest ancestor that does is asked instead. */
static bool is_inside_set(const DocumentSet *set, const char *folder) {
    Location location;
    char real[PATH_MAX];
    if (!set->is_confined || !location_from_argument(&location, folder))
        return false;
    while (location.path[0] && !realpath(location.path, real))
        location.path[path_folder(slice_of(location.path)).length] = '\0';
    return location.path[0] && path_is_within(slice_of(real), slice_of(set->real_root));
}

bool check_report_open(CheckReport *report, const Engine *engine, const char *folder) {
    char path[LIMIT_URL_BYTES];
    *report = (CheckReport){.engine = engine, .folder = folder};
    if (!*folder)
        return true;
    if (is_inside_set(&engine->set, folder))
        return !print_error(folder, "the report must go outside the document set");
    path_join(path, sizeof path, slice_of(folder), SLICE("index.html"));
    for (char *slash = path; (slash = strchr(slash + 1, '/')); *slash = '/') {
        *slash = '\0';
        mkdir(path, 0777);
    }
    if (!(report->file = fopen(path, "w")))
        return !print_error(folder, strerror(errno));
    write_part(report, "report", (const Slice[]){path_name(slice_of(engine->set.root))}, 1);
    return true;
}

void check_report_add(CheckReport *report, Still *still, unsigned errors, unsigned warnings) {
    if (!report->file)
        return;
    char name[32], summary[64], path[LIMIT_URL_BYTES];
    snprintf(name, sizeof name, "page-%u.png", ++report->count);
    snprintf(summary, sizeof summary, "%u error%s, %u warning%s", errors, errors == 1 ? "" : "s", warnings,
             warnings == 1 ? "" : "s");
    path_join(path, sizeof path, slice_of(report->folder), slice_of(name));
    document_save_thumbnail(still, THUMBNAIL_WIDTH, path);
    Slice file = slice_skip(slice_of(still_page(still)->location.path), strlen(report->engine->set.root) + 1);
    const char *verdict = warnings ? "doubtful" : "good";
    const Slice fields[] = {slice_of(name), file, slice_of(errors ? "bad" : verdict),
                            slice_of(errors || warnings ? summary : "No faults")};
    write_part(report, "report-page", fields, COUNT_OF(fields));
}

bool check_report_close(CheckReport *report) {
    return !report->file || fclose(report->file) == 0 || !print_error(report->folder, strerror(errno));
}
