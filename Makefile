# The only build entry. `make deps run` shows the demo; `make deps test` runs the tests.

BUILD ?= build
CFLAGS ?= -O2 -g -D_FORTIFY_SOURCE=2 -fstack-protector-strong
PKG_CONFIG ?= pkg-config
PYTHON ?= /usr/bin/python3
JOBS := $(shell nproc)
# A sub-make shares its parent's jobs, and a -j on the command line wins.
ifeq ($(MAKELEVEL),0)
MAKEFLAGS += -j$(JOBS)
endif

# Debian 12 has no QuickJS, so there the build takes Debian 13's.
IS_DEBIAN_12 := $(shell grep -s '^12' /etc/debian_version)
ARCHITECTURE ?= $(shell dpkg --print-architecture)
QUICKJS_ROOT := $(if $(IS_DEBIAN_12),build/quickjs/$(ARCHITECTURE),$(SYSROOT))
QUICKJS = $(QUICKJS_ROOT)/usr/lib/$(shell $(CC) -print-multiarch)/quickjs/libquickjs.a
FETCHED_QUICKJS := $(if $(IS_DEBIAN_12),$(QUICKJS_ROOT)/usr/include/quickjs/quickjs.h)
NATIVE_BUILD ?= $(BUILD)

PACKAGES := build-essential pkg-config libsdl2-dev libsdl2-ttf-dev libsdl2-image-dev libfreetype-dev \
	libharfbuzz-dev libfontconfig-dev libunibreak-dev libhyphen-dev libutf8proc-dev libzip-dev \
	libfribidi-dev libthai-dev libgif-dev librsvg2-2 libcurl4-openssl-dev ca-certificates \
	libpoppler-cpp-dev libpoppler-glib-dev poppler-data fonts-urw-base35 \
	libavformat-dev libavcodec-dev libswscale-dev libswresample-dev zlib1g-dev libbrotli-dev \
	libpng-dev libwebp-dev libtiff-dev libheif-dev liblcms2-dev libseccomp-dev \
	libpcre2-dev libxkbcommon-dev xkb-data libx11-data libical-dev libicu-dev libjansson-dev libuchardet-dev libqrencode-dev \
	libjpeg-dev libmd4c-dev libmd4c-html0-dev libdrm-dev libinput-dev libudev-dev libsystemd-dev libmosquitto-dev libasound2-dev \
	libmicrohttpd-dev libespeak-ng-dev libpango1.0-dev $(if $(IS_DEBIAN_12),,libquickjs) \
	fonts-liberation2 fonts-dejavu-core fonts-dejavu-extra hyphen-en-us tzdata
TEST_PACKAGES := libcmocka-dev python3-pytest python3-pytest-xdist python3-pil python3-numpy python3-html5lib \
	fonts-noto-core fonts-noto-cjk fonts-noto-color-emoji fonts-crosextra-carlito fonts-crosextra-caladea python3-fonttools python3-brotli \
	python3-openpyxl python3-feedparser python3-recurring-ical-events zbar-tools libreoffice-calc \
	ffmpeg poppler-utils python3-reportlab libreoffice-impress libreoffice-writer \
	libavif-bin libtiff-tools xvfb xdotool openssl nginx-light mosquitto mosquitto-clients python3-jinja2 weston libegl1 libgles2 libgl1-mesa-dri iproute2 python3-doc bash-doc \
	libjs-jquery libjs-jquery-ui libjs-bootstrap5 libjs-moment libjs-vue libjs-impress libjs-chart.js \
	chromium chromium-driver python3-selenium rclone samba gettext \
	$(if $(shell command -v npm),,npm) \
	libgumbo-dev libxml2-dev clang-format clang-tidy shellcheck flake8 mypy
FUZZ_PACKAGES = clang libclang-rt-dev llvm
# What `make bench` and `make conformance` compare with.
PEER_PACKAGES := cog dillo netsurf-fb links2 feh imv mpv mupdf zathura qpdf liblitehtml-dev time valgrind debian-handbook \
	fonts-inter-variable mkdocs-doc postgresql-doc git-doc debian-reference-en sqlite3-doc apache2-doc

LIBRARIES := sdl2 SDL2_ttf freetype2 harfbuzz md4c-html
CXX_WARNINGS := -Wall -Wextra -Wconversion -Wshadow
WARNINGS := $(CXX_WARNINGS) -Wstrict-prototypes
# Looked up when first used, since `make deps` may yet have to install them.
INCLUDES = -Isrc $(patsubst -I%,-isystem %,$(shell $(PKG_CONFIG) --cflags $(LIBRARIES) libpng libdrm fribidi poppler-cpp poppler-glib pangocairo)) \
	$(if $(IS_DEBIAN_12),-isystem $(QUICKJS_ROOT)/usr/include) -isystem $(NATIVE_BUILD)/generated
COMPILE = $(CC) -std=c11 -fno-math-errno -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -MMD -MP
LINK_LIBRARIES = -Wl,--as-needed -Wl,-z,relro,-z,now $(shell $(PKG_CONFIG) --libs $(LIBRARIES)) -lhyphen -lm -pthread $(LDFLAGS)
LINK_HELPER = -Wl,-z,relro,-z,now -lseccomp -lm -pthread $(LDFLAGS)
SANITIZERS := -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all

SOURCES := $(shell find src -name '*.c' | sort)
CXX_SOURCES := $(shell find src -name '*.cpp')
HELPER_SOURCES := $(filter src/helpers/%,$(SOURCES))
HELPERS := $(addprefix $(BUILD)/placard-,pictures pdf office video script manage speech)
objects_in = $(patsubst %,$(BUILD)/%.o,$(basename $(filter $(addsuffix /%,$(addprefix src/,$(1))),$(SOURCES) $(CXX_SOURCES))))
OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(filter-out $(HELPER_SOURCES),$(SOURCES)))
HELPER_BASE := $(call objects_in,base platform helpers/sandbox)
PICTURE_OBJECTS := $(HELPER_BASE) $(call objects_in,helpers/pictures) \
	$(addprefix $(BUILD)/src/media/pictures/,header.o heif_boxes.o peek.o scale.o svg.o tiff_tags.o)
CORE_OBJECTS := $(call objects_in,engine)
LIBRARY_OBJECTS := $(filter-out $(BUILD)/src/app/%,$(OBJECTS))
UNIT_SOURCES := $(shell find tests/unit -name '*.c' | sort)
JS_SOURCES := $(shell find src -name '*.js' | sort)
C_FILES := $(shell find src tests tools -name '*.[ch]' | sort)

.PHONY: all deps deps-peers run test test-programs sanitized layers lint format bench conformance trials mutants fuzz clean
.DELETE_ON_ERROR:

all: $(BUILD)/placard

# In `make deps run`, nothing may start before the packages are there.
AFTER_DEPS := $(filter deps deps-peers deps-board deps-image,$(MAKECMDGOALS))

define install_packages
	@missing=$$(for p in $(1); do dpkg-query -W -f='$${Status}' $$p 2>/dev/null | grep -q 'ok installed' || echo $$p; done); \
	if [ -n "$$missing" ]; then \
		sudo=$$([ "$$(id -u)" = 0 ] || echo sudo); \
		$$sudo apt-get update && $$sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y --no-install-recommends $$missing; \
	fi
endef

deps:
	$(call install_packages,$(PACKAGES) $(if $(filter run,$(MAKECMDGOALS)),,$(TEST_PACKAGES)))
	$(if $(IS_DEBIAN_12),@[ -e $(FETCHED_QUICKJS) ] || board/fetch-quickjs $(ARCHITECTURE) $(QUICKJS_ROOT))

deps-peers: | $(filter deps,$(MAKECMDGOALS))
	$(call install_packages,$(PACKAGES) $(TEST_PACKAGES) $(PEER_PACKAGES))

$(BUILD)/src/%.o: src/%.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) -c $< -o $@

# The core takes all its memory from arenas, so its objects may not so much as name an allocator.
ALLOCATORS := (malloc|calloc|realloc|reallocarray|free|strn?dup|aligned_alloc|posix_memalign|mmap(64)?|s?brk|v?asprintf|qsort|fopen(64)?|SDL_.*)
$(BUILD)/placard: $(OBJECTS) | $(HELPERS)
	@! nm -uA $(CORE_OBJECTS) | grep -E ' $(ALLOCATORS)$$' || { echo 'error: the core must not allocate'; exit 1; }
	$(CC) $(CFLAGS) $^ $(LINK_LIBRARIES) -o $@

# It opens each decoder's library when a file first needs it.
$(BUILD)/placard-pictures: $(PICTURE_OBJECTS)
	$(CC) $(CFLAGS) $^ $(LINK_HELPER) -o $@

$(BUILD)/src/%.o: src/%.cpp | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) -std=c++17 $(INCLUDES) $(CPPFLAGS) $(CFLAGS) -MMD -MP $(CXX_WARNINGS) -c $< -o $@

# Poppler is under the GPL, and is linked into this program alone.
$(BUILD)/placard-pdf: $(HELPER_BASE) $(call objects_in,helpers/pdf)
	$(CC) $(CFLAGS) $^ -lpoppler-cpp -lstdc++ $(LINK_HELPER) -o $@

$(BUILD)/placard-office: $(HELPER_BASE) $(call objects_in,helpers/office) $(BUILD)/engine.a \
		$(addprefix $(BUILD)/src/sources/,data/xml.o data/package.o sets/location.o sets/path.o sets/url.o)
	$(CC) $(CFLAGS) $(filter %.o,$^) $(BUILD)/engine.a -lglib-2.0 -lzip -lfontconfig $(LINK_HELPER) -o $@

# Debian's FFmpeg is under the GPL too.
$(BUILD)/placard-video: $(HELPER_BASE) $(call objects_in,helpers/video)
	$(CC) $(CFLAGS) $^ -lavformat -lavcodec -lswscale -lswresample -lavutil -lz $(LINK_HELPER) -o $@

# And so is eSpeak NG.
$(BUILD)/placard-speech: $(HELPER_BASE) $(call objects_in,helpers/speech)
	$(CC) $(CFLAGS) $^ -lespeak-ng $(LINK_HELPER) -o $@

$(FETCHED_QUICKJS): | $(AFTER_DEPS)
	@[ -e $@ ] || board/fetch-quickjs $(ARCHITECTURE) $(QUICKJS_ROOT)

# Bytecode is the same on every architecture, so a cross-build takes that of the native one.
SCRIPT_BYTECODE := $(NATIVE_BUILD)/generated/script_bytecode.inc
$(BUILD)/generated/compile: tools/script/compile.c | $(FETCHED_QUICKJS) $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) -std=c11 -D_GNU_SOURCE $(INCLUDES) $(WARNINGS) $< $(QUICKJS) -lm -o $@

$(BUILD)/generated/script_bytecode.inc: $(BUILD)/generated/compile $(JS_SOURCES)
	$^ >$@

$(call objects_in,helpers/script): | $(FETCHED_QUICKJS)
$(BUILD)/src/helpers/script/modules.o: $(SCRIPT_BYTECODE)

# It takes from the engine only what it calls.
$(BUILD)/engine.a: $(CORE_OBJECTS)
	rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/placard-script: $(HELPER_BASE) $(call objects_in,helpers/script) $(BUILD)/src/document/scripting/protocol.o $(BUILD)/engine.a
	$(CC) $(CFLAGS) $^ $(QUICKJS) $(LINK_HELPER) -o $@

$(BUILD)/library.a: $(LIBRARY_OBJECTS)
	rm -f $@ && $(AR) qcs $@ $^

$(BUILD)/placard-manage: $(call objects_in,helpers/manage) $(BUILD)/library.a
	$(CC) $(CFLAGS) $^ -Wl,-z,relro,-z,now -lmicrohttpd -lgnutls -lm -pthread $(LDFLAGS) -o $@

run: $(BUILD)/placard
	@if [ -n "$$DISPLAY$$WAYLAND_DISPLAY" ]; then $<; else \
		echo 'screenshot $(BUILD)/demo.png' | $< --script - && \
		echo 'There is no display, so the demo was drawn to $(BUILD)/demo.png'; fi

$(BUILD)/tests/%.o: tests/%.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -Itests -Wall -Wextra -c $< -o $@

$(BUILD)/unit-tests: $(UNIT_SOURCES:%.c=$(BUILD)/%.o) $(LIBRARY_OBJECTS) | $(HELPERS)
	$(CC) $(CFLAGS) $^ $(LINK_LIBRARIES) -lcmocka -o $@

$(BUILD)/count-allocations.so: tests/support/count_allocations.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) -O2 -D_GNU_SOURCE -shared -fPIC $< -o $@

$(BUILD)/meddle.so: tests/support/meddle.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) -O2 -D_GNU_SOURCE -Isrc -shared -fPIC $< -o $@

$(BUILD)/fail-nth.so: tests/support/fail_nth.c | $(AFTER_DEPS)
	$(CC) -O2 -D_GNU_SOURCE -U_FORTIFY_SOURCE -shared -fPIC $< -o $@

$(BUILD)/fake-card.so: tests/support/fake_card.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(CC) -O2 -D_GNU_SOURCE -shared -fPIC $(shell $(PKG_CONFIG) --cflags libdrm) $< -o $@

test-programs: $(BUILD)/placard $(BUILD)/unit-tests

sanitized: | $(AFTER_DEPS)
	$(MAKE) BUILD=$(BUILD)/sanitized CFLAGS='$(SANITIZERS)' test-programs

# Every test runs twice: as built, and under ASan and UBSan.
test: test-programs sanitized $(addprefix $(BUILD)/,count-allocations.so meddle.so fake-card.so)
	PLACARD_BUILD=$(BUILD) PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m pytest tests -n $(JOBS) --junitxml=$(BUILD)/tests.xml

layers:
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.layers

# Debian 12's ESLint cannot read today's JavaScript.
JS_TOOLS := build/js-tools/node_modules/.bin
JS_FILES := $(JS_SOURCES) $(shell find assets/owner tests -name '*.js')
$(JS_TOOLS): | $(AFTER_DEPS)
	npm install --silent --ignore-scripts --prefix build/js-tools eslint@8.57.1 prettier@3.3.3

lint: layers $(SCRIPT_BYTECODE) $(JS_TOOLS) | $(AFTER_DEPS)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.words
	printf '%s\n' assets/words/*.po | xargs -n 1 msgfmt --check -o /dev/null
	clang-format --dry-run --Werror $(C_FILES) $(CXX_SOURCES) tools/bench/*.cpp
	printf '%s\n' $(SOURCES) | xargs -P $(JOBS) -n 16 $(CC) -std=c11 -D_GNU_SOURCE $(INCLUDES) $(WARNINGS) -Werror -fsyntax-only
	printf '%s\n' $(filter %.c,$(C_FILES)) | xargs -P $(JOBS) -I{} clang-tidy --quiet {} -- \
		-std=c11 -D_GNU_SOURCE $(INCLUDES) -Itests -isystem /usr/include/libxml2 -fno-caret-diagnostics
	$(CC) -std=c++17 $(INCLUDES) $(CXX_WARNINGS) -Werror -fsyntax-only $(CXX_SOURCES)
	clang-tidy --quiet $(CXX_SOURCES) -- -std=c++17 $(INCLUDES) -fno-caret-diagnostics
	$(JS_TOOLS)/prettier --log-level warn --check $(JS_FILES)
	$(JS_TOOLS)/eslint $(JS_FILES)
	shellcheck -x .ci/run board/make-root board/make-deb board/fetch-quickjs board/mount-stick board/placard.bash board/debian/post* board/debian/prerm \
		board/image/make-* board/image/in* tools/image/make-* board/image/root/usr/libexec/placard/*
	$(PYTHON) -m flake8 tests tools
	$(PYTHON) -m mypy --cache-dir $(BUILD)/mypy tools

format: $(JS_TOOLS)
	$(JS_TOOLS)/prettier --log-level warn --write $(JS_FILES)
	clang-format -i $(C_FILES) $(CXX_SOURCES) tools/bench/*.cpp

$(BUILD)/parse-speed: tools/bench/parse_speed.c $(LIBRARY_OBJECTS) | deps-peers
	$(COMPILE) $(WARNINGS) -isystem /usr/include/libxml2 $(filter %.c %.o,$^) $(LINK_LIBRARIES) -lgumbo -lxml2 -o $@

$(BUILD)/first-screen: tools/bench/first_screen.c | deps-peers
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) $< -o $@

$(BUILD)/engine-speed: tools/bench/engine_speed.c $(LIBRARY_OBJECTS) | $(HELPERS)
	$(COMPILE) $(WARNINGS) $(filter %.c %.o,$^) $(LINK_LIBRARIES) -o $@

$(BUILD)/frame-speed: tools/bench/frame_speed.c $(LIBRARY_OBJECTS) | $(HELPERS)
	$(COMPILE) $(WARNINGS) $(filter %.c %.o,$^) $(LINK_LIBRARIES) -o $@

$(BUILD)/floor: tools/bench/floor.c | deps-peers
	@mkdir -p $(@D)
	$(COMPILE) $(WARNINGS) $< $(shell $(PKG_CONFIG) --libs SDL2_ttf) -o $@

$(BUILD)/litehtml-speed: tools/bench/litehtml_speed.cpp | deps-peers
	@mkdir -p $(@D)
	$(CXX) -O2 $< -llitehtml -o $@

bench: $(addprefix $(BUILD)/,placard parse-speed engine-speed frame-speed litehtml-speed floor first-screen)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.bench.run $(BUILD) $(PARTS)

conformance: $(BUILD)/placard deps-peers
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.conformance.trees $(BUILD)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.conformance.pictures $(BUILD) $(SUITES)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.conformance.looks $(BUILD)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.conformance.png_suite $(BUILD)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.conformance.real_pages $(BUILD)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.conformance.access $(BUILD)
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.conformance.scripted $(BUILD)

$(BUILD)/crowd: tools/trials/crowd.c $(LIBRARY_OBJECTS)
	$(COMPILE) $(WARNINGS) $(filter %.c %.o,$^) $(LINK_LIBRARIES) -o $@

$(BUILD)/set-clock.so: tools/trials/set_clock.c
	$(CC) -D_GNU_SOURCE -O2 -shared -fPIC $(WARNINGS) $< -o $@

trials: $(addprefix $(BUILD)/,placard crowd set-clock.so fail-nth.so meddle.so) sanitized deps
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.trials.run $(BUILD) $(PARTS)

mutants: deps
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.mutants.run $(BUILD) $(PARTS)

MINUTES ?= 15
# Tracing comparisons, as -fsanitize=fuzzer would, halves the speed. The harnesses get a dictionary instead.
FUZZ_FLAGS := $(SANITIZERS) -O2 -fsanitize-coverage=inline-8bit-counters,pc-table
COVERAGE_FLAGS := -O1 -fprofile-instr-generate -fcoverage-mapping
# tests/fuzz/stand_in.c takes the place of whatever starts a process.
FUZZ_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(wildcard tests/fuzz/*.c)) $(BUILD)/src/app/fleet_table.o \
	$(addprefix $(BUILD)/src/helpers/script/,nodes.o journal.o) $(BUILD)/src/helpers/manage/request.o \
	$(filter-out %/jobs/helper.o %/main.o,$(LIBRARY_OBJECTS) $(call objects_in,helpers/pictures))

$(BUILD)/fuzz: $(FUZZ_OBJECTS) | $(HELPERS)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ $(LINK_LIBRARIES) -o $@

fuzz: deps
	$(call install_packages,$(FUZZ_PACKAGES))
	$(MAKE) BUILD=$(BUILD)/fuzzing CC=clang CFLAGS='$(FUZZ_FLAGS)' $(BUILD)/fuzzing/fuzz
	$(MAKE) BUILD=$(BUILD)/coverage CC=clang CFLAGS='$(COVERAGE_FLAGS)' $(BUILD)/coverage/fuzz
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.fuzz.run $(BUILD) $(MINUTES) $(HARNESSES)

include board/board.mk

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/src $(BUILD)/tests -name '*.d' 2>/dev/null)
