"""Usage: build_wheel.py FOLDER WHEEL. Packs the folder, with the Python package beside this file, as that wheel."""
import base64
import hashlib
import json
import sys
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

folder, wheel = map(Path, sys.argv[1:])
manifest = json.loads((folder / "package.json").read_text())
stem = f"nudgecheck-{manifest['version']}"
info = f"{stem}.dist-info"
files = {f"nudgecheck/{path.name}": path for path in (Path(__file__).parent / "nudgecheck").glob("*.py")}
files.update({f"nudgecheck/app/{path.relative_to(folder)}": path for path in folder.rglob("*") if path.is_file()})
# pip puts this under the environment's prefix, where CMake looks if the environment's bin is on the PATH.
files.update({f"{stem}.data/data/share/cmake/Nudgecheck/{path.name}": path for path in (folder / "cmake").iterdir()})
files.update({f"{info}/licenses/{path.name}": path for path in folder.glob("LICENSE*")})
files[f"{info}/licenses/LICENSE.node"] = folder / "runtime/LICENSE"
texts = {
    "METADATA": [
        "Metadata-Version: 2.1",
        "Name: nudgecheck",
        f"Version: {manifest['version']}",
        f"Summary: {manifest['description']}",
        f"License: {manifest['license']}",
        "Requires-Python: >=3.8",
    ],
    "WHEEL": ["Wheel-Version: 1.0", "Generator: nudgecheck", "Root-Is-Purelib: false", f"Tag: {wheel.stem.split('-', 2)[2]}"],
    "entry_points.txt": ["[console_scripts]", "nudgecheck = nudgecheck:main", "[pytest11]", "nudgecheck = nudgecheck.pytest_plugin"],
}

with ZipFile(wheel, "w") as archive:
    record = []

    def add(name, data, mode=0o100644):
        entry = ZipInfo(name)
        entry.external_attr = mode << 16
        archive.writestr(entry, data, ZIP_DEFLATED)
        digest = base64.urlsafe_b64encode(hashlib.sha256(data).digest()).rstrip(b"=").decode()
        record.append(f'"{name}",sha256={digest},{len(data)}\n')

    for name, path in sorted(files.items()):
        add(name, path.read_bytes(), path.stat().st_mode)
    for name, lines in texts.items():
        add(f"{info}/{name}", "".join(f"{line}\n" for line in lines).encode())
    add(f"{info}/RECORD", "".join([*record, f"{info}/RECORD,,\n"]).encode())
