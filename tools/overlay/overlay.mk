# SPDX-License-Identifier: GPL-2.0-or-later
# segcom-overlay. It finds dts/ from its own place, and runs cpp and dtc.

PREFIX ?= /usr/local

TOOLS += $(BUILD)/bin/segcom-overlay
$(BUILD)/bin/segcom-overlay: $(call objects,$(wildcard tools/overlay/*.c)) $(LIB)
	$(call link,$(SIM_LIBS))

OVERLAY_TREES := $(wildcard dts/*/*.dtsi dts/*/*.dtso dts/overlays/generic/* dts/include/*/*/*.h)
# What install-overlay installs, without DESTDIR.
OVERLAY_FILES = $(PREFIX)/bin/segcom-overlay $(PREFIX)/share/man/man1/segcom-overlay.1 \
	$(PREFIX)/share/bash-completion/completions/segcom-overlay \
	$(addprefix $(PREFIX)/share/segcom/,$(OVERLAY_TREES))

.PHONY: install-overlay
install-overlay: $(BUILD)/bin/segcom-overlay ## install only segcom-overlay and dts/
	install -D -m 755 $< "$(DESTDIR)$(PREFIX)/bin/segcom-overlay"
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/man/man1" tools/man/segcom-overlay.1
	install -D -m 644 -t "$(DESTDIR)$(PREFIX)/share/bash-completion/completions" \
		tools/completion/segcom-overlay
	@for file in $(OVERLAY_TREES); do \
		install -D -m 644 $$file "$(DESTDIR)$(PREFIX)/share/segcom/$$file" || exit; \
	done
