/* How long litehtml takes to parse, style and lay out a page 1280 pixels wide.
 *
 *     litehtml-speed PAGE DEFAULT_SHEET
 *
 * Prints one JSON object with the median CPU time in milliseconds. It is given text widths for free. */
#include <algorithm>
#include <cstring>
#include <ctime>
#include <fstream>
#include <iostream>
#include <litehtml/litehtml.h>
#include <sstream>

using namespace litehtml;

static std::string read_file(const std::string &path) {
    std::stringstream text;
    text << std::ifstream(path).rdbuf();
    return text.str();
}

struct Container : document_container {
    std::string page;

    uint_ptr create_font(const char *, int size, int, font_style, unsigned, font_metrics *metrics) override {
        metrics->ascent = size;
        metrics->descent = size / 8;
        metrics->height = size + size / 8;
        metrics->x_height = size / 2;
        return size;
    }
    int text_width(const char *text, uint_ptr size) override {
        return int(strlen(text) * size / 2);
    }
    void import_css(std::string &text, const std::string &url, std::string &base) override {
        const std::string &from = base.empty() ? page : base;
        base = from.substr(0, from.rfind('/') + 1) + url.substr(0, url.find('?'));
        text = read_file(base);
    }
    void get_client_rect(position &client) const override {
        client = position(0, 0, 1280, 720);
    }
    void get_media_features(media_features &media) const override {
        media.type = media_type_screen;
        media.width = media.device_width = 1280;
        media.height = media.device_height = 720;
        media.color = 8;
        media.resolution = 96;
    }
    int pt_to_px(int points) const override {
        return points * 4 / 3;
    }
    int get_default_font_size() const override {
        return 16;
    }
    const char *get_default_font_name() const override {
        return "serif";
    }
    element::ptr create_element(const char *, const string_map &, const document::ptr &) override {
        return nullptr;
    }
    void delete_font(uint_ptr) override {
    }
    void draw_text(uint_ptr, const char *, uint_ptr, web_color, const position &) override {
    }
    void draw_list_marker(uint_ptr, const list_marker &) override {
    }
    void load_image(const char *, const char *, bool) override {
    }
    void get_image_size(const char *, const char *, size &) override {
    }
    void draw_background(uint_ptr, const background_paint &) override {
    }
    void draw_borders(uint_ptr, const borders &, const position &, bool) override {
    }
    void set_caption(const char *) override {
    }
    void set_base_url(const char *) override {
    }
    void link(const document::ptr &, const element::ptr &) override {
    }
    void on_anchor_click(const char *, const element::ptr &) override {
    }
    void set_cursor(const char *) override {
    }
    void transform_text(std::string &, text_transform) override {
    }
    void set_clip(const position &, const border_radiuses &, bool, bool) override {
    }
    void del_clip() override {
    }
    void get_language(std::string &, std::string &) const override {
    }
};

int main(int argc, char **argv) {
    if (argc != 3)
        return std::cerr << "usage: litehtml-speed PAGE DEFAULT_SHEET\n", 2;
    Container container;
    container.page = argv[1];
    context defaults;
    defaults.load_master_stylesheet(read_file(argv[2]).c_str());
    std::string text = read_file(argv[1]);
    double times[5];
    for (double &time : times) {
        clock_t start = clock();
        document::ptr laid_out = document::createFromUTF8(text.c_str(), &container, &defaults);
        laid_out->render(1280);
        time = 1000.0 * double(clock() - start) / CLOCKS_PER_SEC;
    }
    std::sort(std::begin(times), std::end(times));
    std::cout << "{\"load\":" << times[2] << "}\n";
}
