/* Having an office file made into a PDF, by LibreOffice in a helper. */
#pragma once

#include "media/jobs/helper.h"
#include "media/pictures/pdf_protocol.h"
#include "sources/sets/path.h"

#define OFFICE_HELPER "placard-office"

typedef struct {
    char cache_folder[LIMIT_URL_BYTES];
    uint64_t cache_bytes;
} OfficeOptions;

typedef struct {
    Slice extension;
    bool is_text;    /* and no presentation */
    bool is_private; /* its result stays in memory, and only until the next one */
} OfficeFile;

/* Whether LibreOffice is on the PATH, with the part that has a library of this name. */
bool office_is_installed(const char *library);

/* Only while the helper is not busy. It does not wait. */
void office_start(Helper *helper, const OfficeOptions *options, int input, OfficeFile file);
/* Of the conversion that the helper is busy with. */
int office_percent(const Helper *helper);
/* The caller's descriptor of a result, by the name that the helper gave; or -1. */
int office_open_result(const OfficeOptions *options, bool is_private, Slice name);
void office_forget_private(void);
