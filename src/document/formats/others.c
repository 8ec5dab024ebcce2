#include "document/formats/others.h"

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
    .extensions = "pages key pub mobi azw3 xps oxps vsd vsdx odg one wps wpd djvu msg",
    .advice = N_("save it as a PDF"),
};

const Format format_spreadsheet = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "xls xlsb xlt numbers gsheet",
    .advice = N_("save it as .xlsx, or as a PDF"),
};

const Format format_footage = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "h264 264 h265 265 hevc m1v m2v mjpeg mjpg ivf y4m dv mxf rm rmvb swf wlmp prproj",
    .advice = N_("save it as an MP4 video with H.264"),
};

const Format format_score = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "mid midi amr ape caf cda au ac3 ra aup3",
    .advice = N_("save it as an MP3"),
};

const Format format_program = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "exe msi dmg apk lnk",
    .advice = N_("it is a program or a shortcut; copy the document itself"),
};

const Format format_artwork = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "psd ai eps indd xcf cdr dwg dxf emf wmf cr2 cr3 nef arw dng raw",
    .advice = N_("save it as a JPEG or PNG picture"),
};

const Format format_package = {
    .kind = KIND_UNSHOWABLE,
    .extensions = "zip gz bz2 xz 7z rar",
    .advice = N_("unpack it, or leave one zip file alone on the stick"),
};

const Format format_unshowable = {
    .kind = KIND_UNSHOWABLE,
    .recognise = is_binary,
    .advice = N_("save it as a PDF, a web page, a JPEG or PNG picture, or an MP4 video"),
};
