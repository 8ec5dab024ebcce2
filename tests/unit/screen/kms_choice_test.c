#include "screen/kms_choice.h"
#include "unit/unit.h"

static drmModeModeInfo modes[] = {
    {.hdisplay = 3840, .vdisplay = 2160, .vrefresh = 30, .type = DRM_MODE_TYPE_PREFERRED},
    {.hdisplay = 1920, .vdisplay = 1080, .vrefresh = 120},
    {.hdisplay = 1920, .vdisplay = 1080, .vrefresh = 60, .flags = DRM_MODE_FLAG_INTERLACE},
    {.hdisplay = 1920, .vdisplay = 1080, .vrefresh = 60},
    {.hdisplay = 1920, .vdisplay = 1080, .vrefresh = 50},
    {.hdisplay = 1280, .vdisplay = 720, .vrefresh = 60, .type = DRM_MODE_TYPE_USERDEF}};

static drmModeConnector connector(uint32_t type, drmModeConnection connection, int mode_count) {
    return (drmModeConnector){.connector_id = type,
                              .connector_type = type,
                              .connector_type_id = 1,
                              .connection = connection,
                              .count_modes = mode_count,
                              .modes = modes};
}

static ptrdiff_t chosen(int mode_count, DisplayMode wanted) {
    drmModeConnector hdmi = connector(DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTED, mode_count);
    return kms_choose_mode(&hdmi, wanted, &(Writer){0}) - modes;
}

TEST(the_setting_beats_a_forced_mode_and_that_the_preferred) {
    assert_int_equal(chosen(1, (DisplayMode){0}), 0);
    assert_int_equal(chosen(6, (DisplayMode){0}), 5);
    assert_int_equal(chosen(6, (DisplayMode){{1920, 1080}, 0}), 3);
    assert_int_equal(chosen(6, (DisplayMode){{1920, 1080}, 50}), 4);
}

TEST(a_4k_television_gets_1080p_unless_told_otherwise) {
    assert_int_equal(chosen(5, (DisplayMode){0}), 3);
    assert_int_equal(chosen(5, (DisplayMode){{3840, 2160}, 0}), 0);
}

TEST(a_panel_or_composite_can_be_put_before_hdmi) {
    drmModeConnector hdmi = connector(DRM_MODE_CONNECTOR_HDMIA, DRM_MODE_CONNECTED, 1),
                     panel = connector(DRM_MODE_CONNECTOR_DSI, DRM_MODE_CONNECTED, 1),
                     composite = connector(DRM_MODE_CONNECTOR_Composite, DRM_MODE_UNKNOWNCONNECTION, 1);
    assert_int_equal(kms_rank_connector(&hdmi, &(DisplayOptions){.connector = "HDMI"}, 0), RANK_NAMED);
    assert_int_equal(kms_rank_connector(&hdmi, &(DisplayOptions){.connector = "HDMI-A-2"}, 0),
                     RANK_CONNECTED);
    assert_int_equal(kms_rank_connector(&panel, &(DisplayOptions){.connector = "dsi"}, 0), RANK_NAMED);
    assert_int_equal(kms_rank_connector(&composite, &(DisplayOptions){.connector = "Composite-1"}, 0),
                     RANK_NAMED);
    assert_int_equal(kms_rank_connector(&composite, &(DisplayOptions){0}, 0), RANK_UNSURE);
    hdmi.connection = DRM_MODE_DISCONNECTED;
    assert_int_equal(kms_rank_connector(&hdmi, &(DisplayOptions){0}, 0), RANK_NONE);
    assert_true(kms_rank_connector(&hdmi, &(DisplayOptions){0}, hdmi.connector_id) > RANK_UNSURE);
}
