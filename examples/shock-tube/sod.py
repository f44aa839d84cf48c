"""Sod's shock tube by first-order finite volumes: python3 sod.py CELLS FORM OUT.csv

It writes the cell averages of density, momentum and energy at five times.
FORM is "conservative", or "primitive" for the planted bug.
"""
import sys
from math import sqrt

GAMMA = 1.4
TIMES = [0, 0.05, 0.1, 0.15, 0.2]
cells, form, path = int(sys.argv[1]), sys.argv[2], sys.argv[3]
h = 1 / cells


def primitives(state):
    """The velocity, the pressure and the speed of sound."""
    rho, momentum, energy = state
    u = momentum / rho
    p = (GAMMA - 1) * (energy - momentum * u / 2)
    return u, p, sqrt(GAMMA * p / rho)


def hll(left, right):
    """The flux through a face, by Harten, Lax and van Leer."""
    (ul, pl, cl), (ur, pr, cr) = primitives(left), primitives(right)
    slow, fast = min(ul - cl, ur - cr, 0), max(ul + cl, ur + cr, 0)
    of_left = (left[1], left[1] * ul + pl, (left[2] + pl) * ul)
    of_right = (right[1], right[1] * ur + pr, (right[2] + pr) * ur)
    return [
        (fast * fl - slow * fr + slow * fast * (qr - ql)) / (fast - slow)
        for fl, fr, ql, qr in zip(of_left, of_right, left, right)
    ]


def advance(old, west, east, dt):
    new = [q - dt / h * (out - into) for q, into, out in zip(old, west, east)]
    if form == "primitive":
        # The bug: step the internal energy, by de = dE - u dm + u^2/2 drho, in place of the total one.
        # That is consistent in smooth flow, and gives a shock the wrong speed.
        u = old[1] / old[0]
        drho, dm, dE = (after - before for after, before in zip(new, old))
        internal = old[2] - old[1] * u / 2 + dE - u * dm + u * u / 2 * drho
        new[2] = internal + new[1] ** 2 / (2 * new[0])
    return new


centres = [(i + 0.5) * h for i in range(cells)]
states = [[1, 0, 1 / (GAMMA - 1)] if x < 0.5 else [0.125, 0, 0.1 / (GAMMA - 1)] for x in centres]
t = 0
with open(path, "w") as out:
    print("t,x,rho,momentum,energy", file=out)
    for end in TIMES:
        while t < end - 1e-12:
            dt = min(0.9 * h / max(abs(u) + c for u, _, c in map(primitives, states)), end - t)
            # Each end is a wall, and beyond it lies the mirror image of its cell.
            first, last = ([rho, -momentum, energy] for rho, momentum, energy in (states[0], states[-1]))
            fluxes = list(map(hll, [first] + states, states + [last]))
            states = [advance(q, west, east, dt) for q, west, east in zip(states, fluxes, fluxes[1:])]
            t += dt
        for x, state in zip(centres, states):
            print(end, x, *state, sep=",", file=out)
