# nudgecheck verify examples/calculix/suite.yaml
# It needs Debian's calculix-ccx. To see both checks fail, add `--set poisson=0.31`, a slip in the material.
checks:
  - &cube
    id: displacement
    command: [python3, '{suite}/cube.py', '{cells}', '{poisson}']
    cwd: '{out}'
    result: '{out}/cube.frd'
    set: { poisson: 0.3 }
    sweep: { cells: [2, 4, 6] }
    field:
      name: DISP
      exact: U
      # With a harmonic f, this U is in equilibrium without a body force (Papkovich and Neuber).
      define: &solid
        f: exp(x)*sin(0.6*y + 0.8*z)/100
        U: '[-z*dx(f), -z*dy(f), (3 - 4*nu)*f - z*dz(f)]'
        nu: 0.3
        mu: 1000/(2*(1 + nu))
        lambda: 2*mu*nu/(1 - 2*nu)
    order: { against: h, expect: 3 }

  # The file's six components are held against a symmetric matrix.
  - <<: *cube
    id: stress
    field:
      name: STRESS
      exact: 2*mu*sym(grad(U)) + lambda*div(U)*I
      define: *solid
    order: { against: h, expect: 2 }
