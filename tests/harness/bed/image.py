# SPDX-License-Identifier: GPL-2.0-or-later
"""Unpacks a 32-bit ARM kernel on the host, since the guest takes seconds to do it itself."""
import lzma
import struct
import zlib
from pathlib import Path

from ..host import BedError, cached

ZIMAGE_MAGIC_AT, ZIMAGE_MAGIC = 0x24, struct.pack("<I", 0x016f2818)
# In a zImage's table, this is followed by two sizes and the kernel's offset in RAM.
SIZES_TAG = b"KLSZ"
XZ_MAGIC, GZIP_MAGIC = b"\xfd7zXZ\0", b"\x1f\x8b\x08"
# The header of U-Boot's format, by which QEMU can be told where to load a kernel.
UIMAGE = struct.Struct(">7I4B32x")
UIMAGE_MAGIC = 0x27051956
LINUX_ARM_KERNEL_UNPACKED = (5, 2, 2, 0)


def payload(zimage: bytes) -> bytes:
    """The code in front of the stream may hold its magic number too."""
    for at in range(len(zimage)):
        try:
            if zimage.startswith(XZ_MAGIC, at):
                return lzma.LZMADecompressor().decompress(zimage[at:])
            if zimage.startswith(GZIP_MAGIC, at):
                return zlib.decompressobj(zlib.MAX_WBITS + 16).decompress(zimage[at:])
        except (lzma.LZMAError, zlib.error):
            continue
    raise BedError("the kernel is packed with neither xz nor gzip")


def unpacked(image: Path) -> Path:
    """The file to give to QEMU, for a board whose RAM starts at 0."""
    zimage = image.read_bytes()
    if not zimage.startswith(ZIMAGE_MAGIC, ZIMAGE_MAGIC_AT):
        return image

    def fill(top: Path) -> None:
        kernel = payload(zimage)
        *_, offset = struct.unpack_from("<3I", zimage, zimage.index(SIZES_TAG) + len(SIZES_TAG))
        header = UIMAGE.pack(UIMAGE_MAGIC, 0, 0, len(kernel), offset, offset, zlib.crc32(kernel),
                             *LINUX_ARM_KERNEL_UNPACKED)
        (top / "uImage").write_bytes(header + kernel)

    return cached("unpacked-kernel", (image.name, zlib.crc32(zimage)), fill) / "uImage"
