"""Writes the inputs of the benchmark of large files: 8 GB, or 1.4 GB where the disk allows sparse files. Usage: make_large.py FOLDER"""
import shutil
import sys

import h5py
import netCDF4
import numpy as np

folder = sys.argv[1]


def with_axes(path, sizes, form="NETCDF4"):
    file = netCDF4.Dataset(f"{folder}/{path}", "w", format=form)
    file.set_fill_off()
    for axis, size in sizes.items():
        file.createDimension(axis, size)
        file.createVariable(axis, "f8", (axis,))[:] = np.linspace(0, 1, size)
    return file


line = np.linspace(0, 1, 256)
with with_axes("five.nc", dict.fromkeys("zyx", 256)) as file:
    variables = [file.createVariable(name, "f8", ("z", "y", "x")) for name in "uvwpT"]
    for k, z in enumerate(line):
        plane = np.sin(2 * line + line[:, None] * z) * np.exp(z / 2) + line[1] ** 2 * np.cos(3 * line - line[:, None] + z)
        for shift, variable in enumerate(variables):
            variable[k] = plane + 100 * shift
shutil.copy(f"{folder}/five.nc", f"{folder}/five-golden.nc")

nine = np.linspace(0, 1, 9)
for name, planes in {"small.h5": 1, "huge.h5": 4096}.items():
    with h5py.File(f"{folder}/{name}", "w") as file:
        # Only the last plane is written, so that the file is sparse where the disk allows.
        file.create_dataset("big", (planes, 256, 512), "f8")[-1] = 1
        file.update(x=nine, y=nine, u=nine + 0 * nine[:, None])

with with_axes("series.nc", {"y": 256, "x": 256}, "NETCDF3_64BIT_OFFSET") as file:
    file.createDimension("time", None)
    time, u = file.createVariable("time", "f8", ("time",)), file.createVariable("u", "f8", ("time", "y", "x"))
    for step in range(5000):
        time[step] = step
    u[4999] = line + 4999 + 0 * line[:, None]

with with_axes("many.nc", {"y": 9, "x": 9}) as file:
    variables = [file.createVariable(f"u{k}", "f8", ("y", "x")) for k in range(2000)]
    for variable in variables:
        variable[:] = nine + 0 * nine[:, None]
