// SPDX-License-Identifier: GPL-2.0-or-later
/*
 * Clients' buffers: the shmem helper's, with a workaround in how they are freed.
 *
 * When a program maps /dev/fbN, the deferred I/O of Linux 6.12 claims the
 * console buffer's pages by overwriting their mapping, and clears it on close.
 * shmem then waits for ever for pages that no longer seem to be its own, so an
 * unbind or rmmod would never return. On other kernels there is nothing to do.
 */

#include <linux/pagemap.h>
#include <linux/slab.h>

#include <drm/drm_gem_shmem_helper.h>

#include "drm/device.h"

static void return_pages(struct address_space *mapping)
{
	struct folio *folio;
	unsigned long index;

	/* The lock keeps reclaim from taking a page away meanwhile. */
	xa_lock_irq(&mapping->i_pages);
	xa_for_each(&mapping->i_pages, index, folio) {
		if (!xa_is_value(folio) && folio->mapping != mapping) {
			folio->mapping = mapping;
			folio->index = index;
		}
	}
	xa_unlock_irq(&mapping->i_pages);
}

static void segcom_gem_free(struct drm_gem_object *object)
{
	/* An imported buffer has no file. */
	if (object->filp)
		return_pages(object->filp->f_mapping);
	drm_gem_shmem_object_free(object);
}

static const struct drm_gem_object_funcs segcom_gem_funcs = {
	.free = segcom_gem_free,
	.print_info = drm_gem_shmem_object_print_info,
	.pin = drm_gem_shmem_object_pin,
	.unpin = drm_gem_shmem_object_unpin,
	.get_sg_table = drm_gem_shmem_object_get_sg_table,
	.vmap = drm_gem_shmem_object_vmap,
	.vunmap = drm_gem_shmem_object_vunmap,
	.mmap = drm_gem_shmem_object_mmap,
	.vm_ops = &drm_gem_shmem_vm_ops,
};

struct drm_gem_object *segcom_gem_create_object(struct drm_device *drm, size_t size)
{
	struct drm_gem_shmem_object *shmem = kzalloc(sizeof(*shmem), GFP_KERNEL);

	if (!shmem)
		return ERR_PTR(-ENOMEM);
	shmem->base.funcs = &segcom_gem_funcs;

	return &shmem->base;
}
