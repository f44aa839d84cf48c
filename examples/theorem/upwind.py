"""Explicit upwinding for u_t + u_x = eps u_xx on the periodic unit interval, until t = 1/4.

Usage: upwind.py N DT EPS. Prints a row for each time level.
"""
import sys
from math import ceil, exp, pi, sin

n, dt, eps = int(sys.argv[1]), float(sys.argv[2]), float(sys.argv[3])
h = 1 / n
courant, diffusion = dt / h, eps * dt / h**2


def step(u):
    neighbours = zip(u[-1:] + u[:-1], u, u[1:] + u[:1])
    return [mid - courant * (mid - left) + diffusion * (left - 2 * mid + right) for left, mid, right in neighbours]


def exact(t):
    return [exp(-4 * pi**2 * eps * t) * sin(2 * pi * (i * h - t)) for i in range(n)]


# The weights of k steps are the response to a spike, and the sum of their sizes is the norm of those steps in l-infinity.
wave, spike = exact(0), [1.0] + [0.0] * (n - 1)
print("t,error,norm")
for k in range(ceil(0.25 / dt) + 1):
    error = max(abs(a - b) for a, b in zip(wave, exact(k * dt)))
    print(k * dt, error, sum(map(abs, spike)), sep=",")
    wave, spike = step(wave), step(spike)
