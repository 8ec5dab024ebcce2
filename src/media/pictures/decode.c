#include "media/pictures/decode.h"

#include <unistd.h>

void decode_start(Helper *helper, const DocumentSet *set, const Content *content,
                  const DecodeRequest *request) {
    HelperRequest message = {0};
    memcpy(message.body, request, sizeof *request);
    /* Only the pages that the helper writes to cost memory. */
    size_t words = frame_words((Size){request->part.width, request->part.height}) + request->most_pixels +
                   2 * (size_t)LIMIT_ANIMATION_FRAMES;
    int input = content_open(set, content);
    if (input < 0)
        input = file_in_memory(SLICE(""));
    helper_ask(helper, &message, input, words * sizeof(uint32_t), (int64_t)LIMIT_PICTURE_SECONDS * 1000);
    close(input);
}

static bool is_sound(const DecodeReply *head, size_t output_size) {
    if (head->fault != DECODE_OK)
        return head->fault < DECODE_FAULT_COUNT;
    if (head->size.width < 1 || head->size.height < 1 || head->frames < 1 ||
        head->frames > LIMIT_ANIMATION_FRAMES || head->plays < 0)
        return false;
    uint64_t words = 1 + (uint64_t)head->size.width * (uint64_t)head->size.height;
    return words <= output_size / sizeof(uint32_t) / (size_t)head->frames;
}

Decoded decode_finish(Helper *helper) {
    static const DecodeFault faults[] = {[HELPER_MISSING] = DECODE_LACKS_HELPER,
                                         [HELPER_CRASHED] = DECODE_CRASHED,
                                         [HELPER_TOO_SLOW] = DECODE_TOO_SLOW,
                                         [HELPER_OUT_OF_MEMORY] = DECODE_NO_MEMORY,
                                         [HELPER_CROWDED_OUT] = DECODE_CROWDED_OUT};
    HelperReply reply;
    Decoded decoded = {0};
    HelperOutcome outcome = helper_finish(helper, &reply, &decoded.output);
    if (outcome != HELPER_REPLIED)
        return (Decoded){.head.fault = faults[outcome]};
    memcpy(&decoded.head, reply.body, sizeof decoded.head);
    DecodeFault fault = is_sound(&decoded.head, decoded.output.size) ? decoded.head.fault : DECODE_CRASHED;
    if (fault == DECODE_OK)
        return decoded;
    helper_release_output(&decoded.output);
    /* Neither one that talks nonsense nor one whose libraries ran out of memory is fit for the next file. */
    if (fault == DECODE_CRASHED || fault == DECODE_NO_MEMORY)
        helper_stop(helper);
    return (Decoded){.head.fault = fault};
}

void decode_write_fault(DecodeFault fault, HelperRules *rules, Writer *out) {
    static const char *const packages[DECODE_FAULT_COUNT] = {
        [DECODE_LACKS_PNG] = "libpng16-16",
        [DECODE_LACKS_JPEG] = "libjpeg62-turbo",
        [DECODE_LACKS_GIF] = "libgif7",
        [DECODE_LACKS_WEBP] = "libwebp7",
        [DECODE_LACKS_WEBP_DEMUX] = "libwebpdemux2",
        [DECODE_LACKS_TIFF] = "libtiff6",
        [DECODE_LACKS_HEIF] = "libheif1",
        [DECODE_LACKS_HEIF_PLUGIN] = "libheif-plugin-libde265 (HEIC) or libheif-plugin-dav1d (AVIF)",
        [DECODE_LACKS_SDL_IMAGE] = "libsdl2-image-2.0-0",
        [DECODE_LACKS_RSVG] = "librsvg2-2",
        [DECODE_LACKS_LCMS] = "liblcms2-2"};
    switch (fault) {
    case DECODE_OK:
    case DECODE_DAMAGED: writer_put_string(out, N_("is damaged")); break;
    case DECODE_UNKNOWN_KIND:
        writer_put_string(out,
                          N_("is stored in a way that its decoder does not know; save it as a JPEG or PNG"));
        break;
    case DECODE_NO_MEMORY:
        writer_format(out,
                      "needs more memory than the limit of %zu MB; save it smaller, or raise --helper-memory",
                      helper_memory_limit(rules) >> 20);
        break;
    case DECODE_TOO_SLOW:
        writer_format(out, "takes longer to decode than the limit of %d seconds", LIMIT_PICTURE_SECONDS);
        break;
    case DECODE_CRASHED:
        writer_put_string(out, "could not be decoded: its decoder crashed or was killed");
        break;
    case DECODE_CROWDED_OUT: writer_put_string(out, "could not be decoded: " CROWDED_OUT_TEXT); break;
    case DECODE_LACKS_HELPER:
        writer_put_string(out, "needs the program " PICTURE_HELPER
                               ", which cannot be started; install Placard again");
        break;
    default: writer_format(out, "needs the package %s", packages[fault]); break;
    }
}
