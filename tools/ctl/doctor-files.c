// SPDX-License-Identifier: GPL-2.0-or-later
/* Whether the modules, the firmware and the udev rule are installed. */

#include <libkmod.h>
#include <unistd.h>

#include "ctl/doctor.h"
#include "ctl/system.h"

#define RELEASE_BYTES	65
#define PORT_RULE	"72-segcom-dpi.rules"

static void read_release(char *release)
{
	char folder[PATH_MAX];

	segcom_system_read(segcom_system_path(folder, "/proc/sys/kernel"), "osrelease", release,
			   RELEASE_BYTES);
	release[strcspn(release, "\n")] = '\0';
}

/* Whether a kernel's index lists the module. If so, @built_for gets the release in its vermagic. */
static bool find_module(const char *folder, const char *name, char *built_for)
{
	static const char *const no_configuration[] = { NULL };
	struct kmod_ctx *kmod = kmod_new(folder, no_configuration);
	struct kmod_list *found = NULL, *info = NULL, *at;
	struct kmod_module *module;

	*built_for = '\0';
	if (!kmod)
		return false;
	kmod_set_log_priority(kmod, 0);
	if (kmod_module_new_from_lookup(kmod, name, &found) < 0 || !found) {
		kmod_unref(kmod);
		return false;
	}

	module = kmod_module_get_module(found);
	kmod_module_get_info(module, &info);
	for (at = info; at; at = kmod_list_next(info, at))
		if (!strcmp(kmod_module_info_get_key(at), "vermagic"))
			sscanf(kmod_module_info_get_value(at), "%64s", built_for);
	kmod_module_info_free_list(info);
	kmod_module_unref(module);
	kmod_module_unref_list(found);
	kmod_unref(kmod);

	return true;
}

static void find_elsewhere(const char *name, char *built_for)
{
	glob_t found;

	segcom_system_glob(&found, "/lib/modules/*");
	for (size_t i = 0; i < found.gl_pathc && !*built_for; i++)
		find_module(found.gl_pathv[i], name, built_for);
	globfree(&found);
}

void segcom_doctor_module(const char *name, bool wanted_now)
{
	char path[PATH_MAX], release[RELEASE_BYTES], built_for[RELEASE_BYTES];
	bool installed;

	if (!access(segcom_system_path(path, "/sys/module/%s", name), F_OK))
		return;
	read_release(release);
	installed = find_module(segcom_system_path(path, "/lib/modules/%s", release), name,
				built_for);

	if (installed && (!*built_for || !strcmp(built_for, release))) {
		if (!wanted_now)
			return;
		segcom_doctor_problem("module %s is installed but not loaded", name);
		segcom_doctor_advise("run: sudo modprobe %s", name);
		return;
	}

	if (!installed)
		find_elsewhere(name, built_for);
	segcom_doctor_problem("module %s is not built for this kernel, %s%s%s", name, release,
			      *built_for ? ", but for " : "", built_for);
	if (access(segcom_system_path(path, "/lib/modules/%s/build", release), F_OK))
		segcom_doctor_advise("install the kernel's headers: sudo apt install linux-headers-%s",
				     release);
	segcom_doctor_advise("build the modules again: sudo dkms autoinstall, or make and sudo make install");
}

void segcom_doctor_firmware(const char *name)
{
	static const char *const endings[] = { "", ".xz", ".zst" };
	char path[PATH_MAX], release[RELEASE_BYTES];

	read_release(release);
	/* The four folders that the kernel looks in. */
	for (u32 place = 0; place < 4; place++)
		for (size_t i = 0; i < ARRAY_SIZE(endings); i++)
			if (!access(segcom_system_path(path, "/lib/firmware/%s/%s/%s%s",
						       place & 1 ? "updates" : "",
						       place & 2 ? release : "", name, endings[i]),
				    F_OK))
				return;

	segcom_doctor_problem("firmware %s is missing", name);
	segcom_doctor_advise("copy kernel/transport/pru/segcom-pru.elf to /lib/firmware/%s and reboot",
			     name);
}

void segcom_doctor_udev_rule(void)
{
	static const char *const tops[] = { "/etc", "/run", "/usr/local/lib", "/usr/lib", "/lib" };
	char path[PATH_MAX];

	for (size_t i = 0; i < ARRAY_SIZE(tops); i++)
		if (!access(segcom_system_path(path, "%s/udev/rules.d/%s", tops[i], PORT_RULE),
			    F_OK))
			return;

	segcom_doctor_problem("the udev rule %s is missing, so a desktop may take the DPI port's own card",
			      PORT_RULE);
	segcom_doctor_advise("copy it from tools/udev to /etc/udev/rules.d and reboot");
}
