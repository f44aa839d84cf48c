"""Writes the inputs of the benchmark of `field`: sin(2x + yz) exp(z/2) with an error of second order. Usage: make_fields.py FOLDER [N]"""
import sys

import meshio
import netCDF4
import numpy as np

folder = sys.argv[1]
n = int(sys.argv[2]) if len(sys.argv) > 2 else 128


def solution(x, y, z, h):
    return np.sin(2 * x + y * z) * np.exp(z / 2) + h**2 * np.cos(3 * x - y + z)


line = np.linspace(0, 1, n)
with netCDF4.Dataset(f"{folder}/grid.nc", "w") as file:
    for axis in "zyx":
        file.createDimension(axis, n)
        file.createVariable(axis, "f8", (axis,))[:] = line
    u = file.createVariable("u", "f8", ("z", "y", "x"))
    for k, z in enumerate(line):
        u[k] = solution(line, line[:, None], z, line[1])

side = 708
x, y = (each.ravel() for each in np.meshgrid(*2 * [np.linspace(0, 1, side + 1)]))
first = (np.arange(side) + (side + 1) * np.arange(side)[:, None]).ravel()
triangles = np.concatenate([first[:, None] + [0, 1, side + 2], first[:, None] + [0, side + 2, side + 1]])
values = {"u": solution(x, y, 1, 1 / side)}
meshio.write_points_cells(f"{folder}/triangles.vtu", np.c_[x, y, 0 * x], [("triangle", triangles)], point_data=values)
