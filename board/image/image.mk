# The ready images. board.mk includes this.

IMAGE_ARCHITECTURES ?= $(filter amd64 arm64,$(ARCHITECTURES))
# `make image SMALL=1` leaves these out.
USUAL_PACKAGES := libreoffice-impress libreoffice-writer fonts-crosextra-carlito fonts-crosextra-caladea fonts-noto-cjk rclone
USUAL_PACKAGES_amd64 := intel-media-va-driver i965-va-driver mesa-va-drivers
# The folder of key.pem and certificate.pem, which are made if they are not there.
SIGNING ?= $(BUILD)/signing
VERSION := $(shell cut -d '"' -f 2 -s src/platform/version.h)
IMAGE_TOOLS := mmdebstrap arch-test squashfs-tools dosfstools mtools fdisk cpio kmod xz-utils device-tree-compiler \
	u-boot-tools rauc openssl $(if $(FOREIGN),qemu-user-static systemd)
IMAGE_RELEASE := RELEASE=trixie
# The packages must be built against the image's own release, whatever this machine's is.
BUILDER := $(ROOTS)/builder
SYSTEM := $(ROOTS)/image$(if $(SMALL),-small)
IMAGE := $(BUILD)/placard$(if $(SMALL),-small)

.PHONY: deps-image image-emulator image image-test

deps-image: | $(filter deps deps-peers deps-board,$(MAKECMDGOALS))
	$(call install_packages,$(IMAGE_TOOLS) $(if $(filter image-test%,$(MAKECMDGOALS)),qemu-system-x86 qemu-system-arm ovmf openssh-client python3-libfdt))

# A machine that systemd did not start has not registered its emulators.
image-emulator: | deps-image
	@arch-test arm64 >/dev/null || { \
		mountpoint -q /proc/sys/fs/binfmt_misc || mount -t binfmt_misc binfmt_misc /proc/sys/fs/binfmt_misc; \
		/usr/lib/systemd/systemd-binfmt /usr/lib/binfmt.d/qemu-aarch64.conf; }

$(SYSTEM)-arm64 disk-arm64: | image-emulator

$(BUILDER): | deps-image
	$(IMAGE_RELEASE) board/make-root $(NATIVE_ARCHITECTURE) apt $@ $(PACKAGES) libquickjs $(if $(FOREIGN),crossbuild-essential-arm64)

$(BUILDER)/placard/build/roots/arm64: | $(BUILDER)
	$(IMAGE_RELEASE) board/make-root arm64 extract $@ $(SYSROOT_PACKAGES) libquickjs

$(SYSTEM)-amd64 $(SYSTEM)-arm64: $(SYSTEM)-%: | deps-image
	$(IMAGE_RELEASE) board/image/make-system $* $@ $(if $(SMALL),,$(USUAL_PACKAGES) $(USUAL_PACKAGES_$*))

# One after the other, since the two share a folder.
image-packages-arm64: | $(if $(FOREIGN),$(BUILDER)/placard/build/roots/arm64)
image-packages-amd64 image-packages-arm64: image-packages-%: | $(BUILDER)
	flock $(BUILDER).lock board/image/make-packages $* $(BUILDER)

$(SIGNING)/certificate.pem: | deps-image
	mkdir -p -m 700 $(@D)
	openssl req -x509 -newkey rsa:4096 -nodes -days 36500 -subj '/CN=Placard updates' -keyout $(@D)/key.pem -out $@ 2>/dev/null
	@echo 'Keep a copy of $(@D): cards from this image take only updates that are signed with its key.'

disk-amd64 disk-arm64: disk-%: image-packages-% | $(SYSTEM)-% $(SIGNING)/certificate.pem
	board/image/install-placard $(SYSTEM)-$* $(BUILDER)/placard/build/placard*_$*.deb
	board/image/make-tree $(SYSTEM)-$* $(SYSTEM)-$*.tree $* $(VERSION) $(SIGNING)/certificate.pem
	board/image/make-slot $(SYSTEM)-$*.tree $(SYSTEM)-$*.hardware $(SYSTEM)-$*.slot
	board/image/make-bundle $* $(VERSION) $(SYSTEM)-$*.slot $(SIGNING) $(IMAGE)-$*.raucb
	board/image/make-disk $* $(SYSTEM)-$* $(SYSTEM)-$*.slot $(IMAGE)-$*.img

image-amd64 image-arm64: image-%: disk-%
	xz --force --keep -0 --threads=0 $(IMAGE)-$*.img

image: $(addprefix image-,$(IMAGE_ARCHITECTURES))

$(ROOTS)/kit: | $(BUILDER) $(SYSTEM)-amd64
	tools/image/make-kit $(BUILDER) $(SYSTEM)-amd64.hardware $@

image-test: image deps | $(ROOTS)/kit
	SIGNING=$(SIGNING) PYTHONDONTWRITEBYTECODE=1 $(PYTHON) -m tools.image.run $(BUILD) $(PARTS)
