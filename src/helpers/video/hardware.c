#include "helpers/video/hardware.h"

#include "base/writer.h"

#include <fcntl.h>
#include <glob.h>
#include <libavutil/hwcontext.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

/* They are opened before the sandbox closes, which then lets nothing be opened for writing. */
static struct {
    char path[32];
    int descriptor;
} converters[8];
static size_t converter_count;
static AVBufferRef *va_device;
static int64_t pixels_a_second; /* of H.264 that the processor can decode; 0 if that is not known */

int open_or_duplicate(const char *path, int flags, mode_t mode) {
    for (size_t i = 0; i < converter_count; i++)
        if (!strcmp(path, converters[i].path))
            return dup(converters[i].descriptor);
    return openat(AT_FDCWD, path, flags, flags & O_CREAT ? mode : 0);
}

/* Cameras have such names too, and must stay out of reach. */
static void keep_if_converter(const char *path) {
    struct v4l2_capability capability = {0};
    int device = openat(AT_FDCWD, path, O_RDWR | O_NONBLOCK);
    if (device < 0)
        return;
    ioctl(device, VIDIOC_QUERYCAP, &capability);
    if (!(capability.device_caps & (V4L2_CAP_VIDEO_M2M | V4L2_CAP_VIDEO_M2M_MPLANE))) {
        close(device);
        return;
    }
    string_set(converters[converter_count].path, sizeof converters->path, slice_of(path));
    converters[converter_count++].descriptor = device;
}

/* These are estimates from what owners of the boards report, and none has been measured here. */
static void judge_processor(void) {
    static const struct {
        const char *chip;
        int width, height, rate;
    } chips[] = {{"bcm2835", 640, 360, 30},
                 {"bcm2836", 960, 540, 30},
                 {"bcm2837", 1280, 720, 30},
                 {"bcm2711", 1920, 1080, 30},
                 {"bcm2712", 1920, 1080, 120}};
    char names[256];
    int file = openat(AT_FDCWD, "/proc/device-tree/compatible", O_RDONLY);
    ssize_t length = file < 0 ? 0 : read(file, names, sizeof names);
    for (size_t i = 0; length > 0 && i < COUNT_OF(chips); i++)
        if (memmem(names, (size_t)length, chips[i].chip, strlen(chips[i].chip)))
            pixels_a_second = (int64_t)chips[i].width * chips[i].height * chips[i].rate;
    if (file >= 0)
        close(file);
}

bool hardware_open_devices(void) {
    const char *renderer = "/dev/dri/renderD128";
    glob_t found = {0};
    glob("/dev/video*", 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc && converter_count < COUNT_OF(converters); i++)
        keep_if_converter(found.gl_pathv[i]);
    globfree(&found);
    judge_processor();
    if (!converter_count && !pixels_a_second && access(renderer, R_OK | W_OK) == 0)
        av_hwdevice_ctx_create(&va_device, AV_HWDEVICE_TYPE_VAAPI, renderer, NULL, 0);
    return converter_count || va_device;
}

bool hardware_is_needed(const AVStream *stream) {
    enum AVCodecID id = stream->codecpar->codec_id;
    double cost = id == AV_CODEC_ID_HEVC || id == AV_CODEC_ID_VP9 || id == AV_CODEC_ID_AV1 ? 2 : 1;
    double rate = stream->avg_frame_rate.den ? av_q2d(stream->avg_frame_rate) : 30;
    /* A phone's 30 frames a second may be a few more. */
    return pixels_a_second &&
           cost * rate * stream->codecpar->width * stream->codecpar->height > 1.1 * (double)pixels_a_second;
}

/* With VA-API, FFmpeg itself falls back to software for a stream that the device refuses. */
AVCodecContext *hardware_decoder(enum AVCodecID id) {
    char name[64];
    snprintf(name, sizeof name, "%s_v4l2m2m", avcodec_get_name(id));
    const AVCodec *codec = converter_count ? avcodec_find_decoder_by_name(name)
                           : va_device     ? avcodec_find_decoder(id)
                                           : NULL;
    AVCodecContext *decoder = codec ? avcodec_alloc_context3(codec) : NULL;
    if (decoder && va_device)
        decoder->hw_device_ctx = av_buffer_ref(va_device);
    return decoder;
}
