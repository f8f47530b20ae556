"""Remake the pictures in docs/images: `python docs/pictures [PAGE...]`."""

import os
import runpy
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

HERE = Path(__file__).resolve().parent
os.environ["QT_QPA_PLATFORM"] = "offscreen"
sys.path[0] = str(HERE.parents[1])

from lopviz.gui.runtime.interpreter import application  # noqa: E402

application()
for page in sys.argv[1:] or sorted(path.stem for path in HERE.glob("[a-z]*.py")):
    with TemporaryDirectory() as scratch:
        os.environ["LOPVIZ_SETTINGS"] = str(Path(scratch, "settings.json"))
        runpy.run_path(str(HERE / f"{page}.py"))["make"](HERE.parent / "images")
    print(page)
