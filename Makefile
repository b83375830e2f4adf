# SPDX-License-Identifier: GPL-2.0-or-later

BUILD ?= build

.PHONY: tools
.DEFAULT_GOAL := tools
.SECONDARY:

include tools/tools.mk

tools: $(TOOLS)
