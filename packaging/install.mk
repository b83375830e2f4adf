# SPDX-License-Identifier: GPL-2.0-or-later
# Installing, and the Debian packages. Documentation/install.md describes both.

PREFIX ?= /usr/local
# The kernel looks nowhere else, whatever the prefix.
FIRMWARE_DIR ?= /lib/firmware
DEB_ARCHS ?= armhf arm64 amd64
export DESTDIR PREFIX

VERSION := $(shell sed -n 's/^PACKAGE_VERSION=//p' dkms.conf)
KERNEL_SOURCES = dkms.conf Kbuild kernel/Kconfig kernel/Makefile kernel/compat.mk \
	kernel/compat-probes.sh $(sort $(shell find kernel -name '*.[ch]' ! -name '*.mod.c')) \
	$(wildcard kernel/neon/*.S)
MANUAL = README.md $(shell find Documentation -type f ! -name '*.py' ! -name '*.pyc')
TO = $$DESTDIR$$PREFIX

# $(call copy_tree,FILES,FOLDER) keeps their paths, and lets anyone read them whatever the umask was.
copy_tree = mkdir -p "$(2)" && tar -c --mode=u=rwX,go=rX $(1) | \
	tar -x --no-same-owner --preserve-permissions -C "$(2)"

.PHONY: install install-tools uninstall built-tools files-tools files-dkms deb

install: all ## install the modules, by DKMS if it is there, and the tools; takes PREFIX, DESTDIR
	@+packaging/install tools "$(MAKE)"
	@+packaging/install modules "$(MAKE)" "$(KERNEL_DIR)"

install-tools: tools ## install all but the modules
	@+packaging/install tools "$(MAKE)"

uninstall: ## remove what install put there
	@packaging/install remove

built-tools: $(TOOLS)

# These two only copy. packaging/install and debian/rules aim them at an empty folder.
files-tools: built-tools
	install -D -t "$(TO)/bin" $(TOOLS)
	install -D -m 644 -t "$(TO)/share/man/man1" $(wildcard tools/man/*.1)
	install -D -m 644 -t "$(TO)/share/bash-completion/completions" $(wildcard tools/completion/*)
	install -D -t "$(TO)/share/doc/segcom/examples" $(wildcard tools/examples/*)
	install -D -m 644 -t "$$DESTDIR$(FIRMWARE_DIR)" $(PRU_ELF)
	install -D -m 644 -t "$(TO)/lib/udev/rules.d" $(wildcard tools/udev/*.rules)
	sed -i "s|PATH=/usr/local/bin:|PATH=$$PREFIX/bin:|" "$(TO)"/lib/udev/rules.d/*segcom*.rules
	$(call copy_tree,$(shell find dts -type f),$(TO)/share/segcom)
	$(call copy_tree,$(MANUAL),$(TO)/share/doc/segcom)

files-dkms:
	$(call copy_tree,$(KERNEL_SOURCES),$$DESTDIR/usr/src/segcom-$(VERSION))

deb: ## build the Debian packages for DEB_ARCHS into build/deb
	@$(NEED) tools deb
	@$(PYTHON) -m harness.bed.deb $(DEB_ARCHS)
