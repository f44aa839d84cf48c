"""The speed to beat for `compare`: meshio and NumPy on a million points. Needs Debian's python3-meshio.

    compare_meshio.py make FOLDER      writes golden.vtu, same.vtu and renumbered.vtu there
    compare_meshio.py ACTUAL GOLDEN    exits 0 if they match
"""
import sys
import meshio, numpy as np


def make(folder: str, n: int = 1000) -> None:
    x, y = (axis.ravel() for axis in np.meshgrid(*[np.linspace(0, 1, n)] * 2))
    corner = (np.arange(n - 1)[:, None] * n + np.arange(n - 1)).ravel()
    cells = np.concatenate([corner[:, None] + [0, 1, n + 1], corner[:, None] + [0, n + 1, n]])
    points, u, random = np.stack([x, y, 0 * x], 1), np.sin(2 * x + 1) * np.cos(3 * y), np.random.default_rng(0)
    kept, shuffled = (np.arange(n * n), np.arange(len(cells))), (random.permutation(n * n), random.permutation(len(cells)))
    for name, (order, cell_order), scale in (("golden", kept, 1), ("same", kept, 1 + 1e-12), ("renumbered", shuffled, 1 + 1e-12)):
        fields = {"u": scale * u[order], "v": np.stack([u, 2 * u, 0 * u], 1)[order]}
        meshio.write(f"{folder}/{name}.vtu", meshio.Mesh(points[order], [("triangle", np.argsort(order)[cells][cell_order])], fields))


def arrays(mesh: meshio.Mesh, sort: bool) -> list[np.ndarray]:
    order, cells = slice(None), mesh.cells[0].data
    if sort:
        order = np.lexsort(mesh.points.T)
        cells = np.sort(np.argsort(order)[cells], 1)
        cells = cells[np.lexsort(cells.T)]
    return [mesh.points[order], cells, *(mesh.point_data[name][order] for name in sorted(mesh.point_data))]


if sys.argv[1] == "make":
    make(sys.argv[2])
else:
    meshes = [meshio.read(path) for path in sys.argv[1:]]
    match = lambda sort: all(np.allclose(a, b, 1e-8, 0) for a, b in zip(*(arrays(mesh, sort) for mesh in meshes)))
    if not (match(False) or match(True)):
        sys.exit(1)
