"""Says what is missing where Qt would abort. Importing this module does not load Qt."""

from __future__ import annotations

import ctypes
import os
import re
import sys
from pathlib import Path

from lopviz.problem import InputError

_DEBIAN = (
    "libegl1 libgl1 libfontconfig1 libdbus-1-3 libglib2.0-0 libxkbcommon-x11-0 libxcb-cursor0 "
    "libxcb-icccm4 libxcb-keysyms1 libxcb-shape0 libxcb-xkb1"
)
_FEDORA = (
    "mesa-libEGL mesa-libGL fontconfig libxkbcommon-x11 xcb-util-cursor xcb-util-wm "
    "xcb-util-keysyms"
)
NO_DISPLAY = (
    "Run lopviz on a desktop or through `ssh -X`, or draw into a file with "
    "`lopviz render FILE -o picture.png`, which needs no display."
)


def check_qt() -> None:
    """Raise InputError unless Qt's widgets can be loaded."""
    try:
        import PySide6.QtWidgets  # noqa: F401
    except ModuleNotFoundError:
        raise InputError(
            "Qt is missing: install it with `pip install PySide6-Essentials`."
        ) from None
    except ImportError as error:
        raise InputError(_what_to_install(error)) from None


def check_display() -> None:
    """Raise InputError if Qt could not open a window here."""
    check_qt()
    platform = os.environ.get("QT_QPA_PLATFORM", "")
    if sys.platform in ("win32", "darwin") or platform not in ("", "xcb"):
        return
    if not platform and os.environ.get("WAYLAND_DISPLAY"):
        return
    if not (display := os.environ.get("DISPLAY")):
        raise InputError(f"There is no display to open the window on. {NO_DISPLAY}")
    from PySide6.QtCore import QLibraryInfo

    plugin = Path(
        QLibraryInfo.path(QLibraryInfo.LibraryPath.PluginsPath), "platforms", "libqxcb.so"
    )
    try:
        if plugin.exists():
            ctypes.CDLL(str(plugin))
        connected = _can_connect(ctypes.CDLL("libxcb.so.1"))
    except OSError as error:
        raise InputError(_what_to_install(error)) from None
    if not connected:
        raise InputError(f"The display {display} does not answer. {NO_DISPLAY}")


def _can_connect(xcb: ctypes.CDLL) -> bool:
    xcb.xcb_connect.restype = ctypes.c_void_p
    # The connection stays open: an X server whose only client leaves resets itself.
    return not xcb.xcb_connection_has_error(ctypes.c_void_p(xcb.xcb_connect(None, None)))


def _what_to_install(error: Exception) -> str:
    if not (found := re.match(r"(lib[\w+.-]+): cannot open shared object", str(error))):
        return f"Qt cannot be loaded ({error}); try installing PySide6-Essentials again."
    return (
        f"Qt needs the system library {found[1]}. On Debian or Ubuntu run `sudo apt install "
        f"{_DEBIAN}`, and on Fedora `sudo dnf install {_FEDORA}`."
    )
