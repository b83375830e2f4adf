# SPDX-License-Identifier: GPL-2.0-or-later
# Makes compat-probes.h before any object. A Kbuild file includes this last, with compat-dir set
# to the folder that holds it.

# The kernel's folder and release are in the command so that another kernel is probed anew.
quiet_cmd_probes = PROBE   $@
      cmd_probes = : $(abspath $(objtree)) $(KERNELRELEASE); \
	$(CONFIG_SHELL) $< $(CC) $(NOSTDINC_FLAGS) $(LINUXINCLUDE) \
	-include $(srctree)/include/linux/compiler_types.h \
	$(KBUILD_CPPFLAGS) $(KBUILD_CFLAGS) $(KBUILD_CFLAGS_MODULE) >$@

$(obj)/compat-probes.h: $(compat-dir)/compat-probes.sh \
			$(objtree)/include/generated/autoconf.h FORCE
	$(call if_changed,probes)

targets += compat-probes.h
ccflags-y += -I$(obj)

compat-users := $(foreach module,$(obj-y) $(obj-m),$(or $($(module:.o=-y)),$(module)))
$(addprefix $(obj)/,$(compat-users)): $(obj)/compat-probes.h
