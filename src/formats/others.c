#include "formats/others.h"

static bool is_binary(Sample start) {
    for (size_t i = 0; i < start.text.length; i++)
        if ((uint8_t)start.text.data[i] < '\t')
            return true;
    return slice_starts_with(start.text, "%PDF");
}

const Format format_sheet = {
    .kind = KIND_SHEET,
    .media_types = "text/css *style *stylesheet *-sty",
    .extensions = "sty css",
};

const Format format_control = {
    .kind = KIND_CONTROL,
    .file_names = "playlist.txt placard.conf.txt",
};

const Format format_unshowable = {
    .kind = KIND_UNSHOWABLE,
    .media_types = "video/ audio/ application/pdf",
    .extensions = "pdf doc docx xls xlsx ppt pptx odt ods odp rtf pages key mp4 m4v mov avi mkv webm wmv mpg "
                  "mp3 wav ogg m4a flac zip gz bz2 xz 7z rar exe msi dmg js tif tiff heic epub ttf otf woff "
                  "woff2 ico conf",
    .recognise = is_binary,
};
