# The built-in checks that a suite can state. `nudgecheck verify` runs them with those of checks/.
# Any of them can be copied into a suite of your own: change `case`, and write out what a *name stands for.
checks:
  # Theorem 3.2 on a steady twin: if A4 admits χ, then ‖e‖ ≤ ωR̄/√(αχ).
  - id: model-error-decay
    title: Nudging corrects a model error
    claim: >-
      On a steady twin with a real model error, ‖e‖ is under the χ^(−1/2) bound at every χ that A4 admits, falls at
      least that fast once χ outweighs the viscosity, and is linear in ω.
    formula: \|e\|^2 \le \frac{\omega^2 \overline{R}^2}{\alpha \chi}
    statements: [Theorem 3.2, Assumption A4]
    hint: >-
      A slope near 0 means that the nudging term is missing, too weak, or observes the wrong field. An error that is not
      linear in ω means that truth and model differ in more than ωR(u).
    case: ../../examples/cases/model-error.json
    rows: twin
    along: sweep
    set: { mesh: { square: '{n}' }, nudging.cells: { square: '{n}' } }
    let:
      α: nudging.alpha
      ωR: min(omittedOnTruth, omittedOnModel)
      room: chi - abs(omitted.omega)*q0 - N
      printedBound: ωR/sqrt(α*chi)
      localSlope: log(errorL2/prev(errorL2))/log(chi/prev(chi))
      # The window is two χ past the flat part, of which `to` is the larger. A4 must admit both.
      slope: localSlope
      slackAtStart: prev(room - α*chi/2)
    show: [errorL2, localSlope, sharpBound, printedBound]
    parts:
      2d:
        title: Latitude-dependent Coriolis on the square
        cost: 3
        set: { n: 32, to: 3000 }
        sweep: { nudging.chi: [1, 5, 16, 40, 100, 300, 1000, 3000, 5000, 2e4, 1e5] }
        let:
          slope: log(errorL2/prev(prev(errorL2)))/log(chi/prev(prev(chi)))
          slackAtStart: prev(prev(room - α*chi/2))
        bound:
          - &printed
            name: ‖e‖ over the printed bound
            assume:
              - &large-chi { name: A4 (1.4), holds: room >= α*chi/2 }
              - &small-cells { name: A4 (1.5), holds: 2*C1H^2*chi < viscosity }
              - &further { name: The further condition of F5, holds: room >= sqrt(α*chi) }
            holds: errorL2 <= printedBound + solverNoise
            ratio: true
          - &sharp
            name: ‖e‖ over the sharp bound
            assume: { name: β > 0, holds: beta > 0 }
            holds: errorL2 <= sharpBound + solverNoise
            ratio: true
            tight: true
          - &steeper
            name: slope over the window
            assume: &window [to <= nudging.chi <= to, slackAtStart >= 0, *large-chi, *small-cells]
            holds: slope <= -0.5
          # No error falls faster than 1/χ, since χ I_H e has to balance ωR(u).
          - &not-too-steep
            name: slope over the window, from below
            assume: *window
            holds: slope >= -1
            tight: true
          # It has no hypotheses, so a defect fails even where the theorem does not apply.
          - &identity
            name: relative defect of the error equation (3.1)
            holds: defect <= 1e-6
            noisy: true
            hint: >-
              A defect in (3.1) means that the solver and the stated equations differ: in the size of χ or ν, in I_H, in
              the convection, in ωR(u), or in a coefficient of the time scheme.
        full: { cost: 12, set: { n: 64 } }
      3d:
        # On this mesh A4 ends in the flat part, so the slope is only asked to be negative.
        title: 'Constant Coriolis on the cube, observed on cells: only that the error falls'
        cost: 0.5
        case: ../../examples/cases/rotating-cube.json
        set: { n: 4, to: 75, mesh: { cube: '{n}' }, nudging.cells: { cube: '{n}' }, omitted.omega: 10 }
        sweep: { nudging.chi: [2, 15, 75, 300, 3000] }
        bound: [*printed, *sharp, { <<: *steeper, holds: slope <= 0 }, *identity]
        full:
          title: Constant Coriolis on the cube, observed on cells
          cost: 40
          set: { n: 16, to: 1250 }
          sweep: { nudging.chi: [15, 245, 625, 1250] }
          bound: [*printed, *sharp, *steeper, *not-too-steep, *identity]
      3d-full:
        title: Constant Coriolis on the cube, fully observed
        cost: 0.5
        case: ../../examples/cases/rotating-cube.json
        set: { n: 4, to: 3e5, mesh: { cube: '{n}' }, nudging.cells: full }
        sweep: { nudging.chi: [5, 60, 400, 3000, 3e4, 3e5] }
        bound:
          - *printed
          - *sharp
          - *steeper
          - *not-too-steep
          - { name: slope against the sharp rate, assume: *window, holds: -1.02 <= slope <= -0.98 }
          - *identity
        full: { cost: 30, set: { n: 12 } }
      omega:
        title: The error is linear in ω
        cost: 0.4
        set: { n: 8, nudging.chi: 100 }
        sweep: { omitted.omega: [0.01, 0.1, 1, 10] }
        let: { localSlope: log(errorL2/prev(errorL2))/log(omitted.omega/prev(omitted.omega)) }
        bound:
          # Only e·∇e, which is 1e-4 of the other terms here, bends the line.
          - name: slope up to ω = {omitted.omega}
            assume: [*large-chi, *small-cells, *further]
            holds: 0.999 <= slope <= 1.001
          - *printed
          - *identity

  - id: initial-error-decay
    title: A wrong start is forgotten exponentially
    claim: >-
      Without a model error, ‖e‖² decays at least like exp(−αχt). Late in the run its rate is that of the first Stokes
      mode, 2(χ + νλ₁), less what the observation cells cannot see.
    formula: \|e(t)\|^2 \le \mathrm{e}^{-\alpha \chi t}\,\|e(0)\|^2
    statements: [Theorem 3.2]
    hint: A rate that is off by a factor points to the size of χ or ν, or to a coefficient of the time derivative.
    case: ../../examples/cases/model-error.json
    rows: twin
    cost: 0.3
    set:
      n: 8
      steps: 50
      mesh: { square: '{n}' }
      nudging.cells: { square: '{n}' }
      nudging.chi: 40
      viscosity: 0.2
      time: { end: 0.15, steps: '{steps}' }
      omitted.omega: 0
      truth.velocity: ['0.1*cos(4*t)*sin(pi*x)^2*sin(2*pi*y)', '-0.1*cos(4*t)*sin(2*pi*x)*sin(pi*y)^2']
      # It turns the wrong way.
      initial: ['(-0.1)*sin(pi*x)^2*sin(2*pi*y)', '-(-0.1)*sin(2*pi*x)*sin(pi*y)^2']
    full: { cost: 2, set: { n: 16, steps: 150 } }
    let:
      α: nudging.alpha
      # The first eigenvalue of the Stokes operator on the unit square.
      λ: 52.3447
      # The error soon is that mode, of which I_H misses at most the share (C₁H)²λ.
      # The rates are of the χ that was asked for, and not of the one that the solver reports.
      fastest: 2*(nudging.chi + viscosity*λ)
      unseen: 2*nudging.chi*C1H^2*λ
      rate: 2*log(prev(errorL2)/errorL2)/(t - prev(t))
      rateFromHere: 2*log(errorL2/last(errorL2))/(last(t) - t)
    bound:
      - *identity
      - name: slowest decay rate of ‖e‖² in a step
        assume:
          # A running sum of what is lacking is 0 as long as nothing has been.
          - &so-far { name: A4 (1.4) and the further condition of F5, holds: 'sum(max(0, α*chi - (chi - N))) <= 0' }
          - &not-small { name: αχ ≥ 1, holds: α*chi >= 1 }
          - *small-cells
          # At this χΔt, both schemes damp within 1% of the true rate.
          - &resolved { name: A time step that resolves the decay, holds: nudging.chi*dt <= 0.125 }
        holds: rate >= α*nudging.chi
      - name: late decay rate of ‖e‖²
        assume: [steps/2 < step <= steps/2 + 1, *so-far, *not-small, *small-cells, *resolved]
        holds: 0.985*fastest - unseen <= rateFromHere <= 1.015*fastest
      - <<: *printed
        assume: [t > first(t), *so-far, *not-small, *small-cells]
        holds: errorL2 <= first(errorL2)*exp(-α*chi*(t - first(t))/2) + solverNoise
      - { <<: *sharp, assume: [t > first(t), *so-far, *not-small, *small-cells] }
      # The wrong start fades, so the first step has its largest ‖∇v‖ at the start. N must take that one.
      - name: ‖∇v‖ of the first step over that of the start
        assume: step <= first(step) + 1
        holds: modelGradient >= prev(modelGradient)
        ratio: true
        tight: true
    parts:
      cells:
        title: 'Observed on cells: CNLE, Scott–Vogelius'
        set: { scheme: cnle }
      full:
        title: 'Fully observed: BDF2, Taylor–Hood'
        set: { scheme: bdf2, element: taylor-hood, nudging.cells: full }

  - id: observation-floor
    title: The observation cells set a floor
    claim: >-
      Past (1.5) a larger χ no longer helps: at fixed H the error of a steady twin stops falling. That floor is under the
      sharp bound, and falls at least like H².
    formula: \lim_{\chi \to \infty} \|e\| \le \frac{\omega \overline{R}}{\nu / (2 C_1^2 H^2) - N}
    statements: [Assumption A1, Assumption A4]
    hint: >-
      An error that keeps falling means that the solver sees more than the cell averages, as lumped or pointwise nudging
      does. A floor that ignores H means wrong coarse cells.
    case: ../../examples/cases/model-error.json
    rows: twin
    cost: 1
    set: { mesh.square: 16, nudging.cells.square: '{cells}' }
    grid: { cells: [2, 4, 8], nudging.chi: [1e2, 1e4, 1e7, 1e8] }
    full:
      cost: 6
      set: { mesh.square: 32 }
      grid: { cells: [2, 4, 8, 16], nudging.chi: [1e2, 1e3, 1e4, 1e5, 1e7, 1e8] }
    show: [errorL2, sharpBound]
    bound:
      - *identity
      - name: ‖e‖ at χ = 1e8 over that at 1e7, on {cells} cells a side
        along: nudging.chi
        assume: nudging.chi >= 1e8
        holds: 0.98 <= errorL2/prev(errorL2) <= 1.02
      - name: order of the floor in H, down to {cells} cells a side
        along: cells
        assume: nudging.chi >= 1e8
        holds: log(prev(errorL2)/errorL2)/log(cells/prev(cells)) >= 2
      - *sharp

  - id: wrong-viscosity
    title: Nudging limits the error of a wrong viscosity
    claim: >-
      On a steady twin whose truth has the viscosity ν + δ, ‖e‖ is linear in a small δ, and is under its bound, with
      β′ = min{χ, ν/(4C₁²H²)} − N.
    formula: \|e\|^2 \le \frac{\delta^2 \|\nabla u\|^2}{\nu\beta'}
    hint: An error that does not grow with δ means that the truth and the model share one viscosity.
    case: ../../examples/cases/model-error.json
    rows: twin
    along: sweep
    cost: 0.3
    set: { mesh.square: 8, nudging.cells.square: 8, nudging.chi: 100, omitted: { viscosity: '{δ}' } }
    sweep: { δ: [1e-4, 1e-3, 1e-2, 0.1, 1] }
    let: { decay: 'min(chi, viscosity/(4*C1H^2)) - N' }
    show: []
    bound:
      - name: slope in δ
        assume: δ <= 1e-3
        holds: 0.99 <= log(errorL2/prev(errorL2))/log(δ/prev(δ)) <= 1.01
      - name: ‖e‖ over its bound
        assume: { name: β′ > 0, holds: decay > 0 }
        holds: errorL2 <= δ*truthGradient/sqrt(viscosity*decay)
        ratio: true

  - id: time-order
    title: Second order in time
    claim: >-
      Both schemes converge at order 2 in Δt, in velocity and in pressure. The truth is quadratic in space, so the whole
      error comes from time stepping, and its convection is no gradient.
    formula: \|u(T)-v_N\| + \|p-\lambda\| = O(\Delta t^2)
    statements: [Scheme (4.7), Section 6.1]
    case: ../../examples/cases/time-order.json
    cost: 0.6
    sweep: { time.steps: [64, 128, 256, 512] }
    let: { Δt: dt, ‖e‖: errorL2, ‖p − λ‖: errorPressure }
    show: []
    # The orders in docs/faults.md are the evidence for the hints. That of the first failure is shown.
    order:
      - &in-time
        of: ‖e‖
        against: Δt
        expect: 2
        hints:
          - under: 0.5
            text: >-
              The error does not fall with Δt, so the equation itself is wrong. If the check forcing fails too, the fault
              is in f; if space-order fails too, in a form or a boundary value; if only the twins fail, in the omitted term.
          - under: 1.5
            text: >-
              Order 1 in time, if space-order passes, means one ingredient at the wrong time level. With CNLE alone: the
              forcing, the boundary values or the extrapolated convection. With BDF2 alone: its weights. With both: the
              time of the observation, or explicit nudging. From v₀ alone: the first step.
      - &pressure
        of: ‖p − λ‖
        against: Δt
        expect: 2
        hints:
          - under: 1.5
            text: >-
              The velocity converges and the pressure does not: check the sign of its gradient, its recovery within split
              cells, and the viscosity, since a wrong term that is a gradient shows in the pressure alone.
    parts:
      cnle:
        title: CNLE, observing u at the midpoint; Scott–Vogelius
      cnle-taylor-hood:
        title: CNLE, observing u at the midpoint; Taylor–Hood
        set: { element: taylor-hood }
      cnle-average:
        title: CNLE, observing the average; Scott–Vogelius
        set: { nudging.sample: average }
      cnle-average-taylor-hood:
        title: CNLE, observing the average; Taylor–Hood
        set: { nudging.sample: average, element: taylor-hood }
      bdf2:
        title: BDF2; Scott–Vogelius
        set: { scheme: bdf2 }
      bdf2-taylor-hood:
        title: BDF2; Taylor–Hood
        set: { scheme: bdf2, element: taylor-hood }
      cnle-start:
        title: CNLE from v₀ alone
        # The truth at t = 0. Weak nudging and little viscosity let a mistake in the first step live until the end.
        set:
          &start { mesh.square: 2, initial: [x^2 + 2*y^2, -2*x*y], nudging.chi: 0.1, viscosity: 0.02, time.end: 0.25 }
        order: *in-time
      cnle-twin: &twin
        title: "CNLE: a twin's truth, with a nonlinear R"
        set: &nonlinear { mesh.square: 2, twin: true, omitted: { omega: 2, term: [-(y + t)*u2, y*u1 + u2^3/4] } }
        let: { ‖u − uʰ‖: truthErrorL2 }
        order: { <<: *in-time, of: ‖u − uʰ‖ }
      bdf2-start:
        title: BDF2 from v₀ alone
        set: { <<: *start, scheme: bdf2 }
        order: *in-time
      bdf2-twin:
        <<: *twin
        title: "BDF2: a twin's truth, with a nonlinear R"
        set: { <<: *nonlinear, scheme: bdf2 }
      delaunay:
        title: CNLE; Taylor–Hood on a Delaunay mesh
        set: { element: taylor-hood, mesh: { gmsh: ../../examples/meshes/delaunay-square.msh } }

  - id: space-order
    title: Optimal orders in space
    claim: >-
      On a smooth steady flow, quadratic velocities converge at order 3, their gradients at order 2, and the pressure at
      order 2 or more.
    formula: \|e\| = O(h^3), \qquad \|\nabla e\| = O(h^2), \qquad \|p-\lambda\| = O(h^2)
    statements: [Equation (2.1)]
    case: ../../examples/cases/space-order.json
    cost: 1
    set: { mesh: { square: '{n}' } }
    sweep: { n: [4, 8, 16, 32] }
    full: { sweep: { n: [4, 8, 16, 32, 64] } }
    let: &norms { ‖e‖: errorL2, ‖∇e‖: errorH1, ‖p − λ‖: errorPressure }
    show: []
    order:
      - of: ‖e‖
        against: h
        expect: 3
        hints:
          - &no-convergence
            under: 0.5
            text: >-
              The error does not fall with h, so the equation itself is wrong. If the check forcing fails too, the fault is
              in f; otherwise a form has a wrong sign, factor or derivative. In 3D alone, look for a loop that stops at two
              axes.
          - &low-order
            under: 2.5
            text: >-
              The order is low but positive, so the mistake shrinks with h: look for a single boundary node or cell that is
              treated wrongly.
      - { of: ‖∇e‖, against: h, expect: 2, hints: [*no-convergence, { <<: *low-order, under: 1.5 }] }
      - &pressure-in-space { <<: *pressure, against: h, atLeast: true }
    parts:
      scott-vogelius: { title: Scott–Vogelius in 2D, set: { element: scott-vogelius } }
      taylor-hood: { title: Taylor–Hood in 2D, set: { element: taylor-hood } }
      cube:
        title: Taylor–Hood in 3D
        case: ../../examples/cases/space-order-cube.json
        cost: 1.5
        set: { mesh: { cube: '{n}' } }
        sweep: { n: [2, 4, 6] }
        full: { cost: 40, sweep: { n: [2, 4, 6, 8, 12, 16, 24] } }

  - id: outflow-order
    title: Optimal orders with an outflow
    claim: >-
      With the traction of the truth on one side, the orders are those of space-order, the pressure is unique, and the
      force on the other sides converges to its exact value.
    formula: \nu\,\partial_n v - \lambda n = \nu\,\partial_n u - p n
    case: ../../examples/cases/outflow.json
    cost: 0.5
    set:
      mesh: { square: '{n}' }
      truth.velocity: [2 + sin(x)*cos(y + 1), -cos(x)*sin(y + 1)]
      measure: { forces: [rest] }
    sweep: { n: [4, 8, 16, 32] }
    full: { sweep: { n: [4, 8, 16, 32, 64] } }
    let:
      <<: *norms
      # The force along x on all but the outflow is −∫ (ν∂ₙu₁ − pn₁). With p = 1 + x cos 2y, that is ν sin 2 − ν sin 1 − 1
      # from x = 0, and ν(1 − cos 1)(sin 2 − sin 1) from y = 0 and y = 1. In 3D only the third component is new.
      force: viscosity*(2 - cos(1))*(sin(2) - sin(1)) - 1
      error of the force: abs(forces.rest[0] - force)
    show: []
    order:
      - of: ‖e‖
        against: h
        expect: 3
        atLeast: true
        hints:
          - &traction
            under: 2.5
            text: If space-order passes, the fault is in the traction, or in which nodes are left free.
      - { of: ‖∇e‖, against: h, expect: 2, hints: [{ <<: *traction, under: 1.5 }] }
      - *pressure-in-space
      - { of: error of the force, against: h, expect: 1, atLeast: true }
    parts:
      scott-vogelius: { title: Scott–Vogelius in 2D, set: { element: scott-vogelius } }
      taylor-hood: { title: Taylor–Hood in 2D, set: { element: taylor-hood } }
      cube:
        title: Taylor–Hood in 3D
        cost: 1.5
        set:
          mesh: { cube: '{n}' }
          element: taylor-hood
          truth.velocity: [2 + sin(x)*cos(y + 1), -cos(x)*sin(y + 1), sin(x - y)]
        sweep: { n: [3, 4, 5] }
        full: { cost: 12, sweep: { n: [3, 4, 6, 8, 12, 16] } }

  - &iterated
    id: iterative-solver
    title: The iteration gives the answer of the LU
    claim: Multigrid and GMRES give the errors that the LU gives, to a relative 1e-9.
    hint: One of the two accepts a solve that has not converged, or the iteration's copy of the operator lacks a block.
    case: ../../examples/cases/moving-cube.json
    cost: 0.3
    # From 5 cubes a side on, the velocity's multigrid has a level under the linear elements.
    set: { n: 5, mesh: { cube: '{n}' }, nudging.cells: { cube: '{n}' } }
    sweep: { linearSolver: [direct, iterative] }
    along: sweep
    show: []
    bound:
      - { name: gap in ‖e‖, holds: abs(errorL2/prev(errorL2) - 1) <= 1e-9, noisy: true }
      - { name: gap in ‖∇e‖, holds: abs(errorH1/prev(errorH1) - 1) <= 1e-9, noisy: true }
      - { name: gap in ‖p − λ‖, holds: abs(errorPressure/prev(errorPressure) - 1) <= 1e-9, noisy: true }
    parts:
      cells: &on-cells
        title: A step of BDF2, nudged in each cell
        set: { time: &one-step { end: 0.03125, steps: 1 } }
        full: { cost: 3, set: { n: 10 } }
      twin: &on-coarse-cells
        title: A twin on coarse cells, by CNLE
        set: { n: 3, twin: true, scheme: cnle, time: *one-step, nudging.cells: { cube: 1 } }
      steady: &steady
        title: A steady flow, fully observed
        case: ../../examples/cases/space-order-cube.json
        set: { nudging.cells: full }

  # Its solves are those of iterative-solver. Each limit is about a fifth above the count.
  - <<: *iterated
    id: iteration-count
    title: The preconditioner is whole
    claim: The residual decides when a solve ends, so a broken preconditioner shows only in its iterations. They have a limit.
    hint: If iterative-solver passes, the answers are right and only slow. Look for a lost or mis-scaled part of the preconditioner.
    cost: 0.1
    sweep: { linearSolver: [iterative] }
    show: [iterations]
    bound: { name: iterations in a solve, holds: iterations <= most, tight: true }
    parts:
      cells: { <<: *on-cells, let: { most: '41' } }
      twin: { <<: *on-coarse-cells, let: { most: '50' } }
      steady: { <<: *steady, let: { most: '14.5' } }

  # To add a case, add a part and run `nudgecheck golden update`.
  - id: baseline
    title: No number has moved
    claim: Small cases across the elements, schemes and flows give this solver's own earlier results, to a relative 1e-7.
    cost: 0.2
    # Far under any change of method, and far over what another order of summation or solver tolerance moves.
    # With Scott–Vogelius the divergence is round-off, which no tolerance could hold.
    golden: { file: '../../golden/baseline/{name}.json', rtol: 1e-7, ignore: [divergenceL2] }
    parts:
      cnle:
        title: CNLE with Scott–Vogelius
        case: ../../examples/cases/time-order.json
        set: { name: cnle, time.steps: 8 }
      cnle-average:
        title: CNLE with Taylor–Hood, observing the average
        case: ../../examples/cases/time-order.json
        set: { name: cnle-average, time.steps: 8, nudging.sample: average, element: taylor-hood }
        golden: &with-divergence { file: '../../golden/baseline/{name}.json', rtol: 1e-7 }
      bdf2:
        title: BDF2 on the flow of Table 1
        case: ../../examples/cases/table1.json
        set: { name: bdf2, mesh.square: 8, nudging.cells.square: 4, time.steps: 8, scheme: bdf2 }
      cold-start:
        title: A cold start, fully observed
        case: ../../examples/cases/cold-start.json
        set: { name: cold-start, mesh.square: 6, nudging.cells: full, time.steps: 8 }
      steady:
        title: A steady flow on a graded mesh
        case: ../../examples/cases/space-order.json
        set: { name: steady, element: taylor-hood, mesh.grading: 0.3 }
        golden: *with-divergence
      twin:
        title: A twin with a model error
        case: ../../examples/cases/model-error.json
        set: { name: twin, mesh.square: 8, nudging.cells.square: 4, twin: true }
      cube:
        title: The rotating cube
        case: ../../examples/cases/rotating-cube.json
        set: { name: cube, mesh.cube: 3, nudging.cells.cube: 1 }
        golden: *with-divergence
      cavity:
        title: The heated cavity
        case: ../../examples/cases/double-pane.json
        set: { name: cavity, mesh.square: 6, nudging.cells.square: 3 }
