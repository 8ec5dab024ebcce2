# Installing, packaging, cross-building and the emulated tests. The Makefile includes this.

PREFIX ?= /usr/local
# systemd and udev look under /usr/local/lib too.
SYSTEM_LIB ?= $(PREFIX)/lib
# Debian 12 keeps packages' units in /lib, which later releases forbid.
PACKAGE_LIB = $(if $(IS_DEBIAN_12),/lib,/usr/lib)
SHARE = $(DESTDIR)$(PREFIX)/share
STRIP ?= strip

ROOTS := $(abspath $(BUILD))/roots
NATIVE_ARCHITECTURE = $(shell dpkg --print-architecture)
# A PC builds for the boards too. A board builds for itself, which is how an ARMv6 gets its package.
ARCHITECTURES ?= $(if $(filter amd64,$(NATIVE_ARCHITECTURE)),amd64 arm64 armhf,$(NATIVE_ARCHITECTURE))
FOREIGN = $(filter-out $(NATIVE_ARCHITECTURE),$(ARCHITECTURES))
SYSROOT_PACKAGES := libc6-dev libstdc++6 libcmocka-dev $(filter lib%,$(PACKAGES))
TRIPLET_arm64 := aarch64-linux-gnu
TRIPLET_armhf := arm-linux-gnueabihf
# Every Raspberry Pi from the 2 on has NEON, though Debian's armhf does not assume it.
TUNING_armhf := -mfpu=neon

.PHONY: install deb deps-board cross-test cross-bench board-test

install: $(BUILD)/placard
	install -D -s --strip-program=$(STRIP) $< $(DESTDIR)$(PREFIX)/bin/placard
	install -D -s --strip-program=$(STRIP) -t $(DESTDIR)$(PREFIX)/libexec/placard $(HELPERS)
	install -D board/mount-stick $(DESTDIR)$(PREFIX)/libexec/placard/mount-stick
	find assets styles -type f -exec install -D -m 644 {} $(SHARE)/placard/{} \;
	install -D -m 644 -t $(SHARE)/doc/placard README.md CHANGELOG.md
	install -D -m 644 -t $(SHARE)/doc/placard/docs docs/*
	install -D -m 644 board/placard.bash $(SHARE)/bash-completion/completions/placard
	install -d $(SHARE)/man/man1 $(DESTDIR)$(SYSTEM_LIB)/systemd/system
	$(NATIVE_BUILD)/placard --help | sed '1,2d; s/-/\\-/g' | sed -e '/@HELP@/{r /dev/stdin' -e 'd}' board/placard.1.in >$(SHARE)/man/man1/placard.1
	for unit in placard.service placard-stick@.service; do \
		sed 's|@PREFIX@|$(PREFIX)|' board/$$unit >$(DESTDIR)$(SYSTEM_LIB)/systemd/system/$$unit; done
	install -D -m 644 -t $(DESTDIR)$(SYSTEM_LIB)/udev/rules.d board/90-placard.rules
	install -D -m 644 board/placard.sysusers $(DESTDIR)$(PREFIX)/lib/sysusers.d/placard.conf
	install -D -m 644 board/placard.tmpfiles $(DESTDIR)$(PREFIX)/lib/tmpfiles.d/placard.conf
	@# A private prefix needs no right to /etc, and an edited file stays.
	[ -e $(DESTDIR)/etc/placard/placard.conf ] || ! echo $(PREFIX) | grep -qE '^/usr(/local)?$$' || \
		install -D -m 644 board/placard.conf $(DESTDIR)/etc/placard/placard.conf

deps-board: | $(filter deps deps-peers,$(MAKECMDGOALS))
	$(call install_packages,$(PACKAGES) dpkg-dev lintian $(if $(FOREIGN),$(TEST_PACKAGES) mmdebstrap qemu-user qemu-system-x86 \
		dosfstools mtools e2fsprogs fdisk exfatprogs ntfs-3g $(addprefix crossbuild-essential-,$(FOREIGN))))

$(ROOTS)/system: | deps-board
	board/make-root amd64 apt $@ linux-image-amd64 systemd-sysv udev ntfs-3g libreoffice-impress

$(ROOTS)/%: | deps-board
	board/make-root $* extract $@ $(SYSROOT_PACKAGES)

.PRECIOUS: $(ROOTS)/%

# The arguments that make a sub-make build for the architecture $(1). The root's /usr/include must not come before the
# compiler's own, whose C library may be of another update.
for_architecture = $(if $(filter $(NATIVE_ARCHITECTURE),$(1)),,BUILD=$(BUILD)/$(1) NATIVE_BUILD=$(BUILD) \
	ARCHITECTURE=$(1) SYSROOT=$(ROOTS)/$(1) \
	CC='$(TRIPLET_$(1))-gcc --sysroot=$(ROOTS)/$(1) $(TUNING_$(1))' STRIP=$(TRIPLET_$(1))-strip \
	LDFLAGS='-Wl,-rpath-link,$(subst $() ,:,$(addprefix $(ROOTS)/$(1)/,lib/$(TRIPLET_$(1)) $(addprefix usr/lib/$(TRIPLET_$(1))/,. pulseaudio)))' \
	PKG_CONFIG='PKG_CONFIG_SYSROOT_DIR=$(ROOTS)/$(1) PKG_CONFIG_SYSTEM_INCLUDE_PATH=$(ROOTS)/$(1)/usr/include \
		PKG_CONFIG_LIBDIR=$(ROOTS)/$(1)/usr/lib/$(TRIPLET_$(1))/pkgconfig:$(ROOTS)/$(1)/usr/share/pkgconfig pkg-config')

packages-arm64 cross-test-arm64: | $(if $(filter arm64,$(FOREIGN)),$(ROOTS)/arm64)
packages-armhf cross-test-armhf: | $(if $(filter armhf,$(FOREIGN)),$(ROOTS)/armhf)

packages-amd64 packages-arm64 packages-armhf: packages-%: $(BUILD)/placard | deps-board
	rm -rf $(BUILD)/stage-$*
	$(MAKE) $(call for_architecture,$*) install DESTDIR=$(BUILD)/stage-$* PREFIX=/usr SYSTEM_LIB=$(PACKAGE_LIB)
	QUICKJS_ROOT=$(QUICKJS_ROOT) board/make-deb $(BUILD)/stage-$* $* $< $(BUILD)

deb-amd64 deb-arm64 deb-armhf: deb-%: packages-%
	lintian --fail-on error,warning $(BUILD)/placard*_$*.deb

deb: $(addprefix deb-,$(ARCHITECTURES))

cross-test-arm64 cross-test-armhf: cross-test-%: $(BUILD)/placard | deps-board
	$(MAKE) $(call for_architecture,$*) test-programs $(BUILD)/$*/count-allocations.so
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.board.cross $(BUILD) $* $(TRIPLET_$*)

cross-test: cross-test-arm64 cross-test-armhf

# QEMU 9 stopped taking plugins of the first version.
$(BUILD)/count-instructions.so: tools/board/count_instructions.c | deps-board
	$(CC) -O2 -shared -fPIC -DINTERFACE_VERSION=$(if $(shell qemu-aarch64 --version | grep -E 'version [78]\.'),1,2) $< -o $@

cross-bench: $(BUILD)/placard $(BUILD)/count-instructions.so | deps-board $(ROOTS)/arm64
	$(MAKE) $(call for_architecture,arm64) all
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.board.instructions $(BUILD)

board-test: deb-amd64 | $(ROOTS)/system
	PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.board.boot $(BUILD)

include board/image/image.mk
