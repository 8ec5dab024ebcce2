#include "app/records.h"

#include "app/output.h"
#include "document/forms/record_rows.h"
#include "document/forms/records.h"
#include "platform/memory.h"
#include "platform/replace.h"

#include <stdlib.h>
#include <unistd.h>

int run_records(const Settings *settings, const char *name) {
    Path folder;
    char path[LIMIT_URL_BYTES], *text = memory_reserve(LIMIT_RECORD_BYTES);
    size_t length = 0;
    records_choose_folder(folder, settings->state_dir);
    LoadStatus status = text && records_path(folder, slice_of(name), path)
                            ? file_read(path, text, LIMIT_RECORD_BYTES, &length)
                            : LOAD_MISSING;
    Slice rows = record_rows_whole_part((Slice){text, length});
    bool is_written =
        status == LOAD_OK &&
        file_write(STDOUT_FILENO,
                   slice_skip(rows, slice_starts_with(rows, BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0));
    memory_release(text, LIMIT_RECORD_BYTES);
    if (status != LOAD_OK)
        return print_error(name, status == LOAD_MISSING
                                     ? "nothing has been recorded under this name in --state-dir"
                                     : load_status_text(status));
    return is_written ? EXIT_SUCCESS : EXIT_FAILURE;
}
