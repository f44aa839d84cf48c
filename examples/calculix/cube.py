"""Writes cube.inp, an elastic cube of 20-node bricks, and runs CalculiX on it: python3 cube.py CELLS POISSON

The faces are moved as the exact solution of suite.yaml says. POISSON goes into the material alone.
"""
import subprocess
import sys
from itertools import product
from math import cos, exp, sin

cells, poisson = int(sys.argv[1]), sys.argv[2]
last = 2 * cells

CORNERS = [(0, 0, 0), (2, 0, 0), (2, 2, 0), (0, 2, 0), (0, 0, 2), (2, 0, 2), (2, 2, 2), (0, 2, 2)]
EDGES = [(0, 1), (1, 2), (2, 3), (3, 0), (4, 5), (5, 6), (6, 7), (7, 4), (0, 4), (1, 5), (2, 6), (3, 7)]
BRICK = CORNERS + [tuple((p + q) // 2 for p, q in zip(CORNERS[a], CORNERS[b])) for a, b in EDGES]


def displacement(x, y, z, nu=0.3):
    f, g = (exp(x) * wave(0.6 * y + 0.8 * z) / 100 for wave in (sin, cos))
    return -z * f, -0.6 * z * g, (3 - 4 * nu) * f - 0.8 * z * g


# Nodes lie on a lattice of half cells, at the corners and on the edges of the bricks.
places = [place for place in product(range(last + 1), repeat=3) if sum(i % 2 for i in place) <= 1]
nodes = {place: number for number, place in enumerate(places, 1)}

deck = ["*NODE"]
deck += [f"{number}," + ",".join(f"{i / last:.15f}" for i in place) for place, number in nodes.items()]
deck += ["*ELEMENT, TYPE=C3D20, ELSET=CUBE"]
for number, (i, j, k) in enumerate(product(range(0, last, 2), repeat=3), 1):
    own = [str(nodes[i + a, j + b, k + c]) for a, b, c in BRICK]
    deck += [f"{number}," + ",".join(own[:15]) + ",", ",".join(own[15:])]
deck += ["*MATERIAL, NAME=SOLID", "*ELASTIC", f"1000, {poisson}", "*SOLID SECTION, ELSET=CUBE, MATERIAL=SOLID"]
deck += ["*STEP", "*STATIC", "*BOUNDARY"]
for place, number in nodes.items():
    if 0 in place or last in place:
        moved = displacement(*(i / last for i in place))
        deck += [f"{number},{axis},{axis},{value:.12e}" for axis, value in enumerate(moved, 1)]
# These write a binary .frd. *NODE FILE and *EL FILE would round it to six digits.
deck += ["*NODE OUTPUT", "U", "*ELEMENT OUTPUT", "S", "*END STEP"]

with open("cube.inp", "w") as out:
    print(*deck, sep="\n", file=out)
sys.exit(subprocess.call(["ccx", "cube"]))
