#include "helpers/video/hardware.h"

#include "base/writer.h"

#include <fcntl.h>
#include <glob.h>
#include <libavutil/hwcontext.h>
#include <linux/videodev2.h>
#include <sys/ioctl.h>
#include <unistd.h>

static bool has_v4l2;
static AVBufferRef *va_device;

/* Cameras have such names too, and must stay out of reach. */
static bool is_converter(const char *path) {
    struct v4l2_capability capability = {0};
    int device = open(path, O_RDWR | O_NONBLOCK);
    if (device < 0)
        return false;
    ioctl(device, VIDIOC_QUERYCAP, &capability);
    close(device);
    return capability.device_caps & (V4L2_CAP_VIDEO_M2M | V4L2_CAP_VIDEO_M2M_MPLANE);
}

const char *hardware_find_devices(void) {
    static char paths[1024];
    Writer list = writer_over(paths, sizeof paths);
    glob_t found = {0};
    glob("/dev/video*", 0, NULL, &found);
    for (size_t i = 0; i < found.gl_pathc; i++)
        if (is_converter(found.gl_pathv[i]))
            writer_format(&list, "%s ", found.gl_pathv[i]);
    globfree(&found);
    has_v4l2 = list.length;
    const char *renderer = "/dev/dri/renderD128";
    if (!has_v4l2 && access(renderer, R_OK | W_OK) == 0 &&
        av_hwdevice_ctx_create(&va_device, AV_HWDEVICE_TYPE_VAAPI, renderer, NULL, 0) == 0)
        writer_put_string(&list, renderer);
    return list.length ? writer_string(&list) : NULL;
}

/* With VA-API, FFmpeg itself falls back to software for a stream that the device refuses. */
AVCodecContext *hardware_decoder(enum AVCodecID id) {
    char name[64];
    snprintf(name, sizeof name, "%s_v4l2m2m", avcodec_get_name(id));
    const AVCodec *codec = has_v4l2    ? avcodec_find_decoder_by_name(name)
                           : va_device ? avcodec_find_decoder(id)
                                       : NULL;
    AVCodecContext *decoder = codec ? avcodec_alloc_context3(codec) : NULL;
    if (decoder && va_device)
        decoder->hw_device_ctx = av_buffer_ref(va_device);
    return decoder;
}
