# nudgecheck verify examples/dolfinx/suite.yaml
# It needs Debian's python3-dolfinx. To see every check fail, put MISTAKE=1 before the command.
checks:
  - id: space-order
    command: [/usr/bin/python3, poisson.py, '{cells}', '{out}/u.pvd']
    result: '{out}/u.pvd'
    sweep: { cells: [4, 8, 16] }
    field:
      pde: -div(k*grad(u)) + 3*u
      define: { u: sin(2*x + 1)*exp(y) + x*y^3, k: 1 + x^2 }
    order:
      - { of: errorL2, against: h, expect: 3 }
      - { of: errorH1, against: h, expect: 2 }

  - &golden
    id: serial
    command: [/usr/bin/python3, poisson.py, 4, '{out}/u.pvd']
    result: '{out}/u.pvd'
    golden: { file: golden/u.pvd }

  # The same golden file judges a run whose mesh is in two pieces.
  - <<: *golden
    id: two-ranks
    command: [mpirun, --oversubscribe, -n, 2, /usr/bin/python3, poisson.py, 4, '{out}/u.pvd']
