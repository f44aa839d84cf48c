# The statements of docs/theorems.md: two that are true, each followed by a false variant.
checks:
  - &estimate
    id: estimate
    command: [python3, upwind.py, '{n}', '{dt}', '{eps}']
    grid: { n: [8, 16, 32, 64, 128], eps: [0.1, 0.01, 1e-3, 1e-4] }
    let: { h: 1/n, dt: 0.5/(1/h + 2*eps/h^2) }
    exists: C
    bound: error <= C*t*h

  - <<: *estimate
    id: second-order
    bound: error <= C*t*h^2
    refute: true

  - &stability
    id: stability
    command: [python3, upwind.py, '{n}', '{dt}', '{eps}']
    forall:
      n: { min: 8, max: 30, integer: true }
      dt: { min: 0.005, max: 0.1, scale: log }
      eps: { min: 1e-3, max: 0.1, scale: log }
    runs: 20
    let: { h: 1/n }
    assume: dt/h + 2*eps*dt/h^2 <= 1
    bound: norm <= 1 + 1e-12

  - <<: *stability
    id: separate-limits
    assume: [dt <= h, dt <= h^2/(2*eps)]
    refute: true
