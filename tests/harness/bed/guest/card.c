// SPDX-License-Identifier: GPL-2.0-or-later
#include <fcntl.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

#include "card.h"

struct card card;

void card_check(bool holds, const char *condition, const char *file, int line)
{
	if (!holds)
		err(1, "%s:%d: not true: %s; errno", strrchr(file, '/') + 1, line, condition);
}

void card_open(void)
{
	const drmModeConnector *connector;
	const drmModePlaneRes *planes;
	const drmModeRes *resources;

	card.fd = drmOpen("segcom", NULL);
	CHECK(card.fd >= 0 && !drmSetClientCap(card.fd, DRM_CLIENT_CAP_ATOMIC, 1));
	resources = drmModeGetResources(card.fd);
	planes = drmModeGetPlaneResources(card.fd);
	CHECK(resources && planes);
	connector = drmModeGetConnector(card.fd, resources->connectors[0]);
	CHECK(connector && connector->count_modes == 1);

	card.crtc = resources->crtcs[0];
	card.plane = planes->planes[0];
	card.connector = connector->connector_id;
	card.mode = connector->modes[0];
	card.width = card.mode.hdisplay;
	card.height = card.mode.vdisplay;
}

struct buffer card_memory(uint32_t width, uint32_t height)
{
	struct buffer buffer = { 0 };
	uint64_t offset;

	CHECK(!drmModeCreateDumbBuffer(card.fd, width, height, 32, 0, &buffer.handle, &buffer.pitch,
				       &buffer.size));
	CHECK(!drmModeMapDumbBuffer(card.fd, buffer.handle, &offset));
	buffer.bytes = mmap(NULL, buffer.size, PROT_READ | PROT_WRITE, MAP_SHARED, card.fd, offset);
	CHECK(buffer.bytes != MAP_FAILED);
	return buffer;
}

int card_add(struct buffer *buffer, uint32_t format, uint32_t pitch, uint32_t offset)
{
	uint32_t handles[4] = { buffer->handle }, pitches[4] = { pitch }, offsets[4] = { offset };

	return drmModeAddFB2(card.fd, card.width, card.height, format, handles, pitches, offsets,
			     &buffer->id, 0);
}

struct buffer card_buffer(uint8_t fill)
{
	struct buffer buffer = card_memory(card.width, card.height);

	memset(buffer.bytes, fill, buffer.size);
	CHECK(!card_add(&buffer, DRM_FORMAT_XRGB8888, buffer.pitch, 0));
	return buffer;
}

int card_show(const struct buffer *buffer)
{
	return drmModeSetCrtc(card.fd, card.crtc, buffer->id, 0, 0, &card.connector, 1, &card.mode);
}

int card_flip(const struct buffer *buffer, void *data)
{
	return drmModePageFlip(card.fd, card.crtc, buffer->id, DRM_MODE_PAGE_FLIP_EVENT, data);
}

/* Asks the kernel only once for a name, so that a commit is one system call. */
static uint32_t property_id(uint32_t object, const char *name)
{
	static struct setting known[32];
	struct setting *entry = known;

	while (entry->name && (entry->object != object || strcmp(entry->name, name)))
		entry++;
	CHECK(entry < known + ARRAY_SIZE(known) - 1);
	if (!entry->name) {
		uint64_t value;

		*entry = (struct setting){ object, name, card_property(object, name, &value) };
	}
	return entry->value;
}

uint32_t card_property(uint32_t object, const char *name, uint64_t *value)
{
	const drmModeObjectProperties *all =
		drmModeObjectGetProperties(card.fd, object, DRM_MODE_OBJECT_ANY);

	for (uint32_t i = 0; all && i < all->count_props; i++) {
		const drmModePropertyRes *property = drmModeGetProperty(card.fd, all->props[i]);

		if (property && !strcmp(property->name, name)) {
			*value = all->prop_values[i];
			return property->prop_id;
		}
	}
	errx(1, "object %u has no property %s", object, name);
}

int card_dpms(bool on)
{
	return drmModeConnectorSetProperty(card.fd, card.connector,
					   property_id(card.connector, "DPMS"),
					   on ? DRM_MODE_DPMS_ON : DRM_MODE_DPMS_OFF);
}

uint32_t card_blob(const void *bytes, size_t size)
{
	uint32_t id = 0;

	CHECK(!drmModeCreatePropertyBlob(card.fd, bytes, size, &id));
	return id;
}

int card_commit(uint32_t flags, const struct setting *settings)
{
	drmModeAtomicReq *request = drmModeAtomicAlloc();
	int ret;

	for (; settings->name; settings++)
		CHECK(drmModeAtomicAddProperty(request, settings->object,
					       property_id(settings->object, settings->name),
					       settings->value) > 0);
	ret = drmModeAtomicCommit(card.fd, request, flags, NULL);
	drmModeAtomicFree(request);
	errno = -ret;
	return ret;
}

bool readable(int fd, int within_ms)
{
	return poll(&(struct pollfd){ .fd = fd, .events = POLLIN }, 1, within_ms) == 1;
}

struct drm_event_vblank card_event(void)
{
	struct drm_event_vblank event;

	CHECK(readable(card.fd, 1000));
	CHECK(read(card.fd, &event, sizeof(event)) == sizeof(event));
	return event;
}

int write_file(const char *path, const char *text)
{
	int fd = open(path, O_WRONLY), error;

	if (fd < 0)
		return -1;
	error = write(fd, text, strlen(text)) < 0 ? errno : 0;
	close(fd);
	errno = error;
	return error ? -1 : 0;
}

int64_t now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return now.tv_sec * 1000000LL + now.tv_nsec / 1000;
}
