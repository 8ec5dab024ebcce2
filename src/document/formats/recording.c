#include "document/formats/recording.h"

#include "document/formats/extract.h"
#include "document/formats/template.h"
#include "media/jobs/launch.h"

static bool has_at(Slice bytes, size_t offset, Slice mark) {
    return slice_equal(slice_head(slice_skip(bytes, offset), mark.length), mark);
}

static bool is_sound(Sample start) {
    Slice bytes = start.bytes;
    return has_at(bytes, 0, SLICE("ID3\3")) || has_at(bytes, 0, SLICE("ID3\4")) ||
           has_at(bytes, 0, SLICE("fLaC\0")) || has_at(bytes, 0, SLICE("OggS\0")) ||
           has_at(bytes, 4, SLICE("ftypM4A")) ||
           (has_at(bytes, 0, SLICE("RIFF")) && has_at(bytes, 8, SLICE("WAVE")));
}

/* Its packets each start with a "G", and it is not text. */
static bool is_transport_stream(Slice bytes) {
    enum { PACKET_BYTES = 188, PACKETS = 4 };
    for (size_t i = 0; i < PACKETS; i++)
        if (!has_at(bytes, i * PACKET_BYTES, SLICE("G")))
            return false;
    return slice_find_byte(bytes, 0) < bytes.length;
}

static bool is_video(Sample start) {
    Slice bytes = start.bytes;
    const Slice matroska = SLICE("\x1A\x45\xDF\xA3"), windows_media = SLICE("\x30\x26\xB2\x75");
    /* As discs and camcorders have it. */
    const Slice program_stream = SLICE("\0\0\1\xBA");
    return (has_at(bytes, 0, SLICE("\0")) && has_at(bytes, 4, SLICE("ftyp"))) || has_at(bytes, 0, matroska) ||
           has_at(bytes, 0, windows_media) || is_transport_stream(bytes) ||
           has_at(bytes, 0, program_stream) ||
           (has_at(bytes, 0, SLICE("RIFF")) && has_at(bytes, 8, SLICE("AVI ")));
}

/* What is known of the file so far. */
static Recording recording_of(const FormatFile *file) {
    Helpers helpers = file->helpers;
    Content content = content_of_file(file->path, &file->info);
    uint64_t key = recording_key(file->path, file->info.version);
    return helpers.recordings ? recordings_about(helpers.recordings, helpers.asker, &content, key)
                              : (Recording){0};
}

static const char *find_fault(const FormatFile *file) {
    RecordingFault fault = recording_of(file).fault;
    return fault ? recording_fault_text(fault) : NULL;
}

static Course find_course(const FormatFile *file, int part, int build) {
    (void)part, (void)build;
    Recording recording = recording_of(file);
    return (Course){!recording.is_known, .staging.time = recording.facts.stated_length / TICKS_A_MILLISECOND};
}

static void check(const FormatFile *file) {
    if (recording_of(file).facts.is_too_heavy)
        diagnostics_report(file->reader.diagnostics, SEVERITY_WARNING,
                           &(Source){.name = slice_of(file->path)}, NULL, RECORDING_IS_TOO_HEAVY);
}

static bool prepare(const FormatFile *file) {
    return !recording_of(file).is_known;
}

/* Its name says only what is likely. */
static bool has_picture(const FormatFile *file, const Recording *recording) {
    return recording->is_known ? recording_has_picture(recording) : file->format == &format_video;
}

static void write_alone(const FormatFile *file, const Recording *recording, Slice url, Writer *html) {
    char buffer[1024];
    Arena memory = arena_over(buffer, sizeof buffer, "", &(Ledger){0});
    Slice title = extract_title_from_name(file->name, NAME_HAS_EXTENSION, &memory);
    if (!has_picture(file, recording)) {
        TEMPLATE_WRITE(file->templates, html, "sound", title, url);
        return;
    }
    TEMPLATE_WRITE(file->templates, html, file->look.is_slide ? "video-slide" : "video", title, url,
                   file->look.fills ? SLICE("cover") : SLICE("contain"));
    if (file->look.caption.length)
        TEMPLATE_WRITE(file->templates, html, "caption", file->look.caption);
}

static bool convert(const FormatFile *file, Markup *markup) {
    Recording recording = recording_of(file);
    if (recording.fault) {
        markup->cause = recording_fault_text(recording.fault);
        return false;
    }
    char buffer[ENCODED_URL_BYTES];
    Slice url = location_url(slice_of(file->path), buffer);
    Writer html = format_begin_html(file);
    if (file->is_framed)
        TEMPLATE_WRITE(file->templates, &html,
                       has_picture(file, &recording) ? "framed-video" : "framed-sound", url);
    else
        write_alone(file, &recording, url, &html);
    format_end_html(file, &html, markup);
    markup->is_own = !file->is_framed;
    return true;
}

static void write_thumbnail(const FormatFile *file, Slice url, Writer *out) {
    Recording recording = recording_of(file);
    char buffer[32];
    Writer length = writer_over(buffer, sizeof buffer);
    if (recording.facts.length)
        recording_write_time(recording.facts.length + TICKS_A_SECOND / 2, &length);
    const char *part = has_picture(file, &recording) ? "face-video" : "face-sound";
    TEMPLATE_WRITE(file->templates, out, part, url, writer_text(&length));
}

static const Format without_ffmpeg = {
    .kind = KIND_UNSHOWABLE,
    .refusal = LOAD_LACKS_VIDEO,
    .advice = "install the package placard-video",
};

static const Format *stand_in(const Format *format) {
    return launch_can_find(VIDEO_HELPER) ? format : &without_ffmpeg;
}

const Format format_video = {
    .media_types = "video/",
    .extensions = VIDEO_EXTENSIONS,
    .recognise = is_video,
    .role = ROLE_SLIDE,
    .viewer =
        {.is_pixels = true, .plays = true, .prepare = prepare, .check = check, .find_course = find_course},
    .stand_in = stand_in,
    .find_fault = find_fault,
    .convert = convert,
    .write_thumbnail = write_thumbnail,
};

const Format format_sound = {
    .media_types = "audio/ application/ogg",
    .extensions = SOUND_EXTENSIONS,
    .recognise = is_sound,
    .role = ROLE_MUSIC,
    .viewer = {.is_pixels = true, .plays = true, .prepare = prepare, .find_course = find_course},
    .stand_in = stand_in,
    .find_fault = find_fault,
    .convert = convert,
    .write_thumbnail = write_thumbnail,
};
