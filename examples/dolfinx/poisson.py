"""-div(k grad u) + 3u = f on the unit square, with quadratic elements. It runs on any number of ranks.

    poisson.py CELLS OUTPUT.pvd

With MISTAKE=1 in the environment, the diffusion is 5% too strong.
"""
import os
import sys

import numpy as np
import ufl
from dolfinx import fem, io, mesh
from dolfinx.fem.petsc import LinearProblem
from mpi4py import MPI

cells, output = int(sys.argv[1]), sys.argv[2]
domain = mesh.create_unit_square(MPI.COMM_WORLD, cells, cells)
space = getattr(fem, "functionspace", fem.FunctionSpace)(domain, ("Lagrange", 2))

x, y = ufl.SpatialCoordinate(domain)
k = 1 + x * x
exact = ufl.sin(2 * x + 1) * ufl.exp(y) + x * y**3
f = -ufl.div(k * ufl.grad(exact)) + 3 * exact

boundary_values = fem.Function(space)
boundary_values.interpolate(lambda p: np.sin(2 * p[0] + 1) * np.exp(p[1]) + p[0] * p[1] ** 3)
facets = mesh.locate_entities_boundary(domain, 1, lambda p: np.full(p.shape[1], True))
condition = fem.dirichletbc(boundary_values, fem.locate_dofs_topological(space, 1, facets))

u, v = ufl.TrialFunction(space), ufl.TestFunction(space)
strength = 1.05 if os.environ.get("MISTAKE") else 1.0
a = (strength * k * ufl.dot(ufl.grad(u), ufl.grad(v)) + 3 * u * v) * ufl.dx
options = {"ksp_type": "cg", "pc_type": "jacobi", "ksp_rtol": 1e-14}
solution = LinearProblem(a, f * v * ufl.dx, [condition], petsc_options=options).solve()
solution.name = "u"
with io.VTKFile(domain.comm, output, "w") as file:
    file.write_function(solution)
