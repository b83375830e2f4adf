# SPDX-License-Identifier: GPL-2.0-or-later
"""Starts display servers and viewers in the guest, and waits for their pictures."""
import io
import shlex
import shutil
from contextlib import contextmanager

import numpy as np
import pytest
from PIL import Image, ImageDraw

from harness.bed.desktop import TOP

from . import wire
from .rig import assert_same

# In the guest's time, which the host's load does not change.
START_LIMIT_S = 30
POLL_S = 0.25

WESTON_INI = """
[core]
require-input=false
idle-time=0
[shell]
background-image=/tmp/picture.png
background-type=tile
panel-position=none
startup-animation=none
"""


class Desk:
    """A guest with Debian's display servers in a second root."""

    def __init__(self, machine):
        self.machine, self.clients = machine, []

    def put_picture(self, path, panel, label):
        """A word above noise, so that no shift or flip goes unseen. Returns its bright pixels."""
        image = Image.fromarray(panel.noise(list(label.encode())))
        pen = ImageDraw.Draw(image)
        pen.rectangle((0, 0, panel.width, 12), fill=1)
        pen.text((2, 1), label, fill=0)
        kind, file = path.rpartition(".")[2], io.BytesIO()
        (image if kind == "xbm" else image.convert("RGB")).save(file, kind)
        # A client that is reading it must see all of the old file or all of the new.
        self.machine.put("/tmp/new", file.getvalue())
        self.machine.run(f"mv /tmp/new {path}")
        return np.asarray(image)

    def run(self, command):
        return self.machine.run(f"chroot {TOP} /bin/sh -c {shlex.quote(command)}")

    def logs(self):
        return self.machine.attempt("tail -n 70 /tmp/*.log")[1]

    @contextmanager
    def running(self, name, command):
        """Keeps a client running. It must last until it is told to end, and then do so."""
        pid = int(self.machine.run(f"chroot {TOP} /bin/sh -c {shlex.quote('exec env ' + command)} "
                                   f"</dev/null >/tmp/{name}.log 2>&1 &\necho $!"))
        self.clients.append(pid)
        try:
            yield
            self.assert_alive()
        finally:
            self.clients.remove(pid)
            self.machine.attempt(f"kill {pid}; (sleep {START_LIMIT_S}; kill -9 {pid}) & timer=$!\n"
                                 f"wait {pid}; kill $timer")

    def assert_alive(self):
        for pid in self.clients:
            assert self.machine.attempt(f"kill -0 {pid}")[0] == 0, self.logs()

    def wait_until(self, what, condition):
        for _ in range(int(START_LIMIT_S / POLL_S)):
            if condition():
                return
            self.assert_alive()
            self.machine.run(f"sleep {POLL_S}")
        pytest.fail(f"no {what} after {START_LIMIT_S} s:\n{self.logs()}")

    def wait_for_file(self, path):
        self.wait_until(path, lambda: self.machine.attempt(f"[ -e {TOP}{path} ]")[0] == 0)

    def expect(self, panel, picture):
        """The wires tell cheaply when to look; the virtual panel decides."""
        def arrived():
            records = panel.watch()
            frames = wire.frames(records) if records else []
            sent = {line.tobytes() for frame in frames[-1:] for line in frame.driven}
            return any({row.tobytes() for row in each} <= sent for each in (picture, ~picture))

        self.wait_until("picture", arrived)
        panel.watch(0.3)
        assert_same(panel.look(), picture)
        shutil.copy(panel.folder / "glass.png", panel.folder / f"{len(panel.records)}.png")
