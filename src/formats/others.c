#include "formats/others.h"

static bool is_binary(Sample start) {
    for (size_t i = 0; i < start.text.length; i++)
        if ((uint8_t)start.text.data[i] < '\t')
            return true;
    return false;
}

const Format format_sheet = {
    .kind = KIND_SHEET,
    .media_types = "text/css *style *stylesheet *-sty",
    .extensions = "sty css",
};

const Format format_control = {
    .kind = KIND_CONTROL,
    .file_names = SETTINGS_FILES " " PLAYLIST_FILES " favicon.ico",
    .extensions = "conf js ttf otf ttc woff woff2 vtt srt",
};

const Format format_office = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "xls pages key numbers pub epub",
    .advice = "save it as a PDF or a web page, or a table as .xlsx",
};

const Format format_artwork = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "psd ai eps indd xcf cdr dwg dxf emf wmf cr2 cr3 nef arw dng raw",
    .advice = "save it as a JPEG or PNG picture",
};

const Format format_package = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "zip gz bz2 xz 7z rar",
    .advice = "unpack it, or leave one zip file alone on the stick",
};

const Format format_unshowable = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "exe msi dmg",
    .recognise = is_binary,
    .advice = "save it as a web page, or as a JPEG or PNG picture",
};
