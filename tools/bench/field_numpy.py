"""The peer of `field`: the errors of u[z, y, x] in a NetCDF file against sin(2x + yz) exp(z/2). Usage: field_numpy.py FILE

It takes 27 Gauss points in each cell of an even grid, and one layer of cells at a time."""
import json
import sys

import netCDF4
import numpy as np

data = netCDF4.Dataset(sys.argv[1])
data.set_auto_mask(False)
x, y, z = (data[name][:] for name in "xyz")
h = x[1] - x[0]
GAUSS = [(0.5 - 0.15**0.5, 5 / 18), (0.5, 8 / 18), (0.5 + 0.15**0.5, 5 / 18)]


def along_x(values, share):
    return values[:, :-1] + share * np.diff(values)


def along_y(values, share):
    return values[:-1] + share * np.diff(values, axis=0)


squares = gradient_squares = largest = 0.0
below = None
for k, height in enumerate(z):
    above = data["u"][k]
    largest = max(largest, np.abs(above - np.sin(2 * x + y[:, None] * height) * np.exp(height / 2)).max())
    for t, weight_z in GAUSS if k else []:
        layer, at_z = below + t * (above - below), z[k - 1] + t * h
        growth, slope_y = np.exp(at_z / 2), np.diff(layer, axis=0) / h
        for s, weight_y in GAUSS:
            rows, slope_z, at_y = along_y(layer, s), along_y(above - below, s) / h, y[:-1, None] + s * h
            slope_x = np.diff(rows) / h
            for r, weight_x in GAUSS:
                angle = 2 * (x[:-1] + r * h) + at_y * at_z
                sine, cosine = growth * np.sin(angle), growth * np.cos(angle)
                gradient = (
                    slope_x - 2 * cosine,
                    along_x(slope_y, r) - at_z * cosine,
                    along_x(slope_z, r) - at_y * cosine - sine / 2,
                )
                weight = weight_x * weight_y * weight_z * h**3
                squares += weight * np.square(along_x(rows, r) - sine).sum()
                gradient_squares += weight * sum(np.square(part).sum() for part in gradient)
    below = above
print(json.dumps({"errorL2": squares**0.5, "errorH1": gradient_squares**0.5, "errorMax": largest}))
