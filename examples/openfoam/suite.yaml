# nudgecheck verify examples/openfoam/suite.yaml
# It needs Debian's openfoam. To see it fail, add `--set scheme=upwind`, which is first order.
checks:
  - id: space-order
    templates: { '{out}/case': case }
    cwd: '{out}/case'
    env: { WM_PROJECT_DIR: /usr/share/openfoam }
    command: [sh, -c, 'blockMesh && scalarTransportFoam && foamToVTK -latestTime -fields T']
    result: '{out}/case/VTK/case.vtm.series'
    set: { scheme: linear }
    sweep: { cells: [20, 40, 80] }
    field:
      at: cells
      pde: dx(T) - 0.2*laplacian(T)
      define: { T: (exp(5*x) - 1) / (exp(5) - 1) }
    order: { of: errorNodal, against: h, expect: 2 }
