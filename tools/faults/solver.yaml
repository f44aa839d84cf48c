# Realistic mistakes in solver/. Each replaces `find`, which must occur once in `file` (spacing aside), with `put`.
# A fault that no scored check catches needs `noError`: the reason why the results are still right.

- { id: cosine-rule, what: the derivative of cos loses its sign, file: formula/differentiate.ts, find: "negate(multiply(da, apply('sin', a)))", put: "multiply(da, apply('sin', a))" }
- { id: quotient-rule, what: a sign in the quotient rule, file: formula/differentiate.ts, find: 'divide(subtract(da, multiply(f, db)), b)', put: 'divide(add(da, multiply(f, db)), b)' }
- { id: chain-rule, what: tanh skips the chain rule, file: formula/differentiate.ts, find: 'multiply(da, subtract(ONE, square(f)))', put: 'subtract(ONE, square(f))' }
- { id: forcing-transposed, what: the forcing convects with the transposed gradient, file: formula/forcing.ts, find: 'gradient.map((derivative, j) => multiply(velocity[j], derivative))', put: 'velocity.map((v) => multiply(v, differentiate(v, COORDINATES[i])))' }
- { id: forcing-omega-sign, what: the forcing subtracts ωR(u), file: formula/forcing.ts, find: 'constant(omega)', put: 'constant(-omega)' }
- { id: wave-sign, what: 'a sign in cos(θ + φ), shared by truth and forcing', file: formula/separate.ts, find: "negate(apply('sin', phi))", put: "negate(negate(apply('sin', phi)))" }
- { id: odd-powers, what: batches round odd powers down, file: formula/batch.ts, find: 'Math.ceil(n / 2)', put: 'Math.floor(n / 2)' }

- { id: tetrahedron-volume, what: a tetrahedron's volume is det/2, file: mesh/geometry.ts, find: '(dim === 2 ? 2 : 6)', put: '2' }
- { id: signed-volume, what: volumes keep the sign of the orientation, file: mesh/geometry.ts, find: 'Math.abs(invert(matrix, dim))', put: 'invert(matrix, dim)' }
- { id: wrong-centroid, what: the centroid divides by d, file: mesh/geometry.ts, find: 'matrix[c * dim + a] / (dim + 1)', put: 'matrix[c * dim + a] / dim' }
- { id: wrong-coarse-cell, what: a point may lie a fifth outside its coarse cell, file: mesh/locate.ts, find: 'ON_SIDE = 1e-12', put: 'ON_SIDE = 0.2' }
- { id: facet-collision, what: two faces of tetrahedra can share a number, file: mesh/topology.ts, find: '((sum - least - greatest) * points + least)', put: '(0 * sum + least)' }

- { id: missed-boundary-node, what: one boundary node is left free, file: fem/space.ts, find: 'this.onBoundary[node] = 1;', put: 'this.onBoundary[node] = node === 1 ? 0 : 1;' }
- { id: transposed-jacobian, what: gradients use the transposed Jacobian, file: fem/space.ts, find: 'inverses[(cell * dim + a) * dim + axis]', put: 'inverses[(cell * dim + axis) * dim + a]' }
- { id: weak-quadrature, what: assembly has degree 3, file: fem/tabulation.ts, find: 'ASSEMBLY_DEGREE = 7', put: 'ASSEMBLY_DEGREE = 3' }
- { id: weak-norm-quadrature, what: error norms have degree 5, file: fem/tabulation.ts, find: 'NORM_DEGREE = 9', put: 'NORM_DEGREE = 5' }
- { id: convection-sign, what: the convection has the wrong sign, file: fem/forms/convection.ts, find: 'ofTransported, scale }', put: 'ofTransported, scale: -scale }' }
- { id: skew-dropped, what: the skew term ½(∇·a)v is dropped, file: fem/forms/convection.ts, find: 'addScaled(derivativeOfTrial.slice(), 0.5, derivativeOfKnown)', put: 'derivativeOfTrial' }
- { id: stiffness-2d, what: the Laplacian skips z, file: fem/forms/stiffness.ts, find: 'axis < space.dim', put: 'axis < 2' }
- { id: pressure-sign, what: the pressure gradient has the wrong sign, file: fem/forms/divergence.ts, find: 'tensor: transposed, scale: -1', put: 'tensor: transposed, scale: 1' }
- { id: pressure-recovery, what: the pressure within a split cell is halved, file: fem/condensation.ts, find: '/ geometry.volumes[cell]', put: '/ (2 * geometry.volumes[cell])' }
- { id: norm-skips-component, what: ‖e‖ skips the last component, file: fem/norms.ts, find: 'addScaled(values, -1, wanted[k]);', put: 'addScaled(values, -1, wanted[k]); if (k === exact.length - 1) return;' }
- { id: dual-norm-component, what: ‖f‖₋₁ takes the first component only, file: fem/poisson.ts, find: 'pieces(load, space.nodes.count)', put: 'pieces(load, space.nodes.count).slice(0, 1)' }
- { id: frozen-data, what: data that do not separate stay at t = 0, file: fem/formula-fields.ts, find: 'ofRests?.(t)', put: 'ofRests?.(0)' }

- { id: loose-solve, what: linear solves stop at 1e-8, file: linalg/system.ts, find: 'TOLERANCE = 1e-14; /** The backward error that is still accepted when fresh factors cannot improve on it. */ const STALL_TOLERANCE = 1e-11; /** The residual that needs no refinement, relative to the unknowns other than multipliers. */ const REFINED_TOLERANCE = 1e-13', put: 'TOLERANCE = 1e-8, STALL_TOLERANCE = 1e-8, REFINED_TOLERANCE = 1e-8' }
- { id: load-counted-twice, what: shared nodes get their load once for each cell, file: linalg/operator.ts, find: 'this.index.owned, load,', put: 'this.index.full, load,' }
- { id: kernel-odd-row, what: the SIMD cell product drops an odd last row, file: linalg/kernel/cells.as.ts, find: 'while (m > 0) {', put: 'while (m > 1) {' }
- { id: last-batch, what: the batched product skips an incomplete batch after the first, file: linalg/product.ts, find: 'first < rows;', put: 'first === 0 || first + BATCH <= rows;' }

- { id: lagged-convection, what: CNLE convects with vₙ, file: flow/schemes.ts, find: 'wind: [1.5, -0.5]', put: 'wind: [1]' }
- { id: bdf2-wind, what: BDF2 extrapolates to the midpoint, file: flow/schemes.ts, find: 'wind: [2, -1]', put: 'wind: [1.5, -0.5]' }
- { id: bdf2-coefficient, what: BDF2 has consistent weights of first order, file: flow/schemes.ts, find: 'lead: 1.5, history: [2, -0.5]', put: 'lead: 1.4, history: [1.8, -0.4]' }
- { id: bdf2-start, what: BDF2 starts with v₋₁ = v₀, file: flow/schemes.ts, find: 'lead: 1, history: [1]', put: 'lead: 1.5, history: [1.5]' }
- { id: forcing-time, what: CNLE takes f at the end of the step, file: flow/stepper.ts, find: 'data.forcing(time)', put: 'data.forcing(end)' }
- { id: boundary-time, what: CNLE takes boundary values at the midpoint, file: flow/stepper.ts, find: 'data.boundary(end)', put: 'data.boundary(time)' }
- { id: observation-time, what: u is observed at the start of the step, file: flow/observed.ts, find: 'source.observed(from + theta * (to - from))', put: 'source.observed(from)' }
- { id: sample-ignored, what: 'sample: average observes the midpoint', file: flow/observed.ts, find: "source.sample === 'midpoint'", put: "theta <= 1 || source.sample === 'midpoint'" }
- { id: twin-observes-end, what: a CNLE twin observes the truth's new level, file: flow/observed.ts, find: 'combine(weights, levels.slice(0, weights.length))', put: 'levels[0]' }
- { id: chi-doubled, what: χ is doubled on both sides, file: flow/solve.ts, find: "if (problem.scheme !== 'steady')", put: "if (typeof problem.chi === 'number') problem = { ...problem, chi: 2 * problem.chi }; if (problem.scheme !== 'steady')" }
- id: explicit-nudging
  what: nudging acts on vₙ
  file: flow/stepper.ts
  find: 'addScaled(load, coefficients.chi, observed.load);'
  put: "{ addScaled(addScaled(load, coefficients.chi, observed.load), -coefficients.chi, equations['structure'].observation!.loadOfVelocity(levels[0])); coefficients = { ...coefficients, chi: 0 }; }"
- id: lumped-nudging
  what: the nudging matrix is lumped onto its diagonal
  file: flow/observation.ts
  find: 'tensor: outer(1, this.means, this.means)'
  put: 'tensor: outer(1, this.means, this.means).map((_, k) => (k % (this.means.length + 1) ? 0 : this.means[k % this.means.length]))'
- { id: coarse-cells-ignored, what: every fine cell is observed by itself, file: flow/observation.ts, find: 'coarse === mesh ? fine', put: 'coarse.dim === mesh.dim ? fine' }
- { id: omitted-transposed, what: the Jacobian of R is transposed, file: flow/omitted.ts, find: 'differentiate(own, VELOCITY_NAMES[column])', put: 'differentiate(formulas[column], VELOCITY_NAMES[row])' }
- { id: omitted-time, what: a twin takes R at t = 0, file: flow/equations.ts, find: 'linearise(blended, stage.time,', put: 'linearise(blended, 0,' }
- { id: viscosity-ignored, what: the viscous term has ν = 1, file: flow/equations.ts, find: 'stiffness(space, viscosity)', put: 'stiffness(space, 1)' }
- { id: one-newton-step, what: Newton's method stops after one step, file: flow/equations.ts, find: 'NEWTON_TOLERANCE = 1e-9', put: 'NEWTON_TOLERANCE = 1' }
- { id: unprojected-start, what: the start is projected with a weak constraint, file: flow/projection.ts, find: 'new Equations(space, { fixedNodes })', put: 'new Equations(space, { fixedNodes, penalty: 1 })' }
- { id: adaptive-no-redo, what: an adaptive interval is never redone, file: flow/adaptive.ts, find: 'required <= chi', put: 'required >= 0' }
- { id: buoyancy-scale, what: the buoyancy lacks its factor Pr, file: flow/cavity.ts, find: 'buoyancy: prandtl * rayleigh', put: 'buoyancy: rayleigh' }
- { id: buoyancy-sign, what: warm fluid sinks, file: flow/equations.ts, find: 'mass(space, -buoyancy)', put: 'mass(space, buoyancy)' }
- { id: conducting-lids, what: the top and the bottom are not adiabatic, file: flow/cavity.ts, find: 'fixedNodes: sideWalls(space)', put: 'fixedNodes: space.onBoundary' }
- { id: penalty-sign, what: the pressure penalty has the wrong sign, file: flow/incompressibility.ts, find: '-penalty * theta', put: 'penalty * theta' }
- { id: start-from-the-future, what: v₋₁ is taken at +Δt, file: flow/stepper.ts, find: '[0, -this.dt]', put: '[0, this.dt]' }
- { id: fixed-prandtl, what: the buoyancy has Pr = 0.71, file: flow/cavity.ts, find: 'buoyancy: prandtl * rayleigh', put: 'buoyancy: 0.71 * rayleigh' }
- { id: pressure-mean, what: the mean of the pressure error is not divided by the volume, file: fem/norms.ts, find: 'points.integral(gap), 0) / space.geometry.volume', put: 'points.integral(gap), 0)' }
- { id: slip-at-the-start, what: slip is judged at t = 0 only, file: ../verification/nudging/case/problem.ts, find: '[0, end / steps, end]', put: '[0 * end * steps]' }
