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
- { id: unprojected-start, what: the start is projected with a weak constraint, file: flow/projection.ts, find: 'new Equations(space, structure)', put: 'new Equations(space, { fixedNodes, penalty: 1 })' }
- { id: adaptive-no-redo, what: an adaptive interval is never redone, file: flow/adaptive.ts, find: 'required <= chi', put: 'required >= 0' }
- { id: buoyancy-scale, what: the buoyancy lacks its factor Pr, file: flow/cavity.ts, find: 'buoyancy: prandtl * rayleigh', put: 'buoyancy: rayleigh' }
- { id: buoyancy-sign, what: warm fluid sinks, file: flow/equations.ts, find: 'mass(space, -buoyancy)', put: 'mass(space, buoyancy)' }
- { id: conducting-lids, what: the top and the bottom are not adiabatic, file: flow/cavity.ts, find: 'fixedNodes: sideWalls(space)', put: 'fixedNodes: space.onBoundary' }
- { id: penalty-sign, what: the pressure penalty has the wrong sign, file: flow/incompressibility.ts, find: '-penalty * theta', put: 'penalty * theta' }
- { id: start-from-the-future, what: v₋₁ is taken at +Δt, file: flow/stepper.ts, find: '[0, -this.dt]', put: '[0, this.dt]' }
- { id: fixed-prandtl, what: the buoyancy has Pr = 0.71, file: flow/cavity.ts, find: 'buoyancy: prandtl * rayleigh', put: 'buoyancy: 0.71 * rayleigh' }
- { id: pressure-mean, what: the mean of the pressure error is not divided by the volume, file: fem/norms.ts, find: 'points.integral(gap), 0) / space.geometry.volume', put: 'points.integral(gap), 0)' }
- { id: slip-at-the-start, what: slip is judged at t = 0 only, file: ../verification/nudging/case/problem.ts, find: '[0, end / steps, end]', put: '[0 * end * steps]' }

# The iteration.
- { id: stall-accepted, what: a solve that stalls is taken for solved, file: linalg/system.ts, find: 'if (!(error instanceof Stall)) throw error;', put: 'if (!(error instanceof Stall)) throw error; return;' }
- { id: single-precision-answer, what: the iteration stops at what single precision gives, file: linalg/system.ts, find: 'const stalled = error > previousError / 2;', put: 'if (this.iteration && error <= 1e-6 * scale) break; const stalled = error > previousError / 2;' }
- { id: method-ignored, what: 'linearSolver: iterative is left to the size', file: flow/saddle-point.ts, find: "method ? method === 'iterative' : isLarge", put: 'isLarge' }
- { id: schur-sign, what: a sign between the two parts of the Schur approximation, file: linalg/iterative/preconditioner.ts, find: '- reaction * part[k]', put: '+ reaction * part[k]' }
- { id: schur-negated, what: the local part of the Schur approximation is negated, file: linalg/iterative/preconditioner.ts, find: '-LOCAL_SHARE * p[k]', put: 'LOCAL_SHARE * p[k]' }
- { id: schur-without-laplacian, what: the Schur approximation lacks σ K⁻¹, file: linalg/iterative/preconditioner.ts, find: 'if (reaction > 0)', put: 'if (reaction < 0)' }
- { id: block-diagonal, what: the velocity ignores the multipliers in the preconditioner, file: linalg/iterative/preconditioner.ts, find: 'row === velocity && column !== velocity', put: 'false' }
- { id: prolongation-weights, what: an edge node takes the sum of its ends, file: linalg/iterative/preconditioner.ts, find: 'add(coarse[corner], share)', put: 'add(coarse[corner], 1)' }
- { id: prolongation-vertices, what: only the vertices are prolonged, file: linalg/iterative/preconditioner.ts, find: 'share !== 0 &&', put: 'share === 1 &&' }
- { id: coarse-correction-sign, what: the coarse correction is subtracted, file: linalg/iterative/multigrid.ts, find: 'below.up, 1,', put: 'below.up, -1,' }
- { id: no-coarse-levels, what: the multigrid only smooths, file: linalg/iterative/multigrid.ts, find: 'if (!up?.width) return;', put: 'if (up?.width !== -1) return;' }
- { id: copy-drops-gradient, what: the single-precision copy lacks what takes a multiplier to the velocity, file: linalg/iterative/blocks.ts, find: "if (kind === 'same' && lanes[0] > 0) return;", put: "if ((kind === 'same' && lanes[0] > 0) || (typeof kind === 'number' && along.fields.length === 1)) return;" }
- { id: copy-drops-rotation, what: the single-precision copy lacks the blocks between components, file: linalg/iterative/blocks.ts, find: "if (kind === 'same' && lanes[0] > 0) return;", put: "if ((kind === 'same' && lanes[0] > 0) || (down === along && row !== column)) return;" }
- { id: copy-not-cleared, what: a new copy is added to the old, file: linalg/iterative/blocks.ts, find: 'block.values.fill(0);', put: '' }
- { id: rotation-sign, what: a sign in the Givens rotation of the right side, file: linalg/iterative/iteration.ts, find: '-s * right[step]', put: 's * right[step]' }

# An option of the mesh that is ignored in 3D.
- { id: cube-not-graded, what: a cube is made without its grading, file: ../verification/nudging/case/domain.ts, find: 'boxMesh(3, spec.cube, spec.grading)', put: 'boxMesh(3, spec.cube)' }
- { id: cube-grading-unread, what: "a cube's grading is not read", file: ../verification/nudging/case/domain.ts, find: '{ cube, ...graded }', put: '{ cube }' }
- { id: z-not-graded, what: the grading skips z, file: mesh/box.ts, find: 'for (const i of position) points.push(line[i]);', put: 'position.forEach((i, axis) => points.push(axis < 2 ? line[i] : i / n));' }
- { id: cells-not-graded, what: observation cubes are made without their grading, file: ../verification/nudging/case/problem.ts, find: 'space.mesh : meshOf(cells)', put: "space.mesh : meshOf('cube' in cells ? { cube: cells.cube } : cells)" }
- { id: cube-kept, what: a cube is kept when only its grading changes, file: ../verification/nudging/case/problem.ts, find: 'JSON.stringify([spec,', put: "JSON.stringify([spec !== 'full' && 'cube' in spec ? spec.cube : spec," }
- { id: front-for-back, what: the sides along z are swapped, file: ../verification/nudging/case/boundary.ts, find: "'back', 'front'", put: "'front', 'back'" }

# A size without its absolute value.
- { id: signed-largest, what: the largest entry of a vector keeps its sign, file: linalg/vector.ts, find: 'Math.abs(x[i])', put: 'x[i]' }
- { id: signed-slip, what: only positive boundary values count as slip, file: ../verification/nudging/case/problem.ts, find: 'largest(space.boundaryValues(field))', put: 'Math.max(...space.boundaryValues(field))' }
- { id: signed-slope, what: q₀ takes the upper ends of the slopes, file: ../verification/nudging/constants/supremum.ts, find: 'Math.max(-low, high)', put: 'Math.max(0, high)' }
- { id: signed-enclosure, what: 'the enclosure of |x| takes the upper end of x', file: ../verification/nudging/constants/interval.ts, find: 'Math.max(-a[0], a[1])', put: 'a[1]' }
- { id: signed-omega, what: the adaptive χ takes ω with its sign, file: ../verification/nudging/case/adaptive-rule.ts, find: 'Math.abs(omitted?.omega ?? 0)', put: '(omitted?.omega ?? 0)' }
- { id: signed-omitted-rate, what: A4 takes ω with its sign, file: ../verification/nudging/theorems/error-bounds.ts, find: 'Math.abs(problem.omitted?.omega ?? 0)', put: '(problem.omitted?.omega ?? 0)' }
- { id: signed-twin-omega, what: "a twin's ‖ωR‖ takes ω with its sign", file: ../verification/nudging/theorems/twin.ts, find: 'Math.abs(problem.omitted?.omega ?? 0)', put: '(problem.omitted?.omega ?? 0)' }
- { id: signed-energy-defect, what: a loss of energy is no defect, file: ../verification/nudging/theorems/energy.ts, find: 'Math.abs((after - before)', put: '((after - before)' }
- { id: signed-small-pivot, what: a small inverse pivots on the largest entry with its sign, file: linalg/inverse.ts, find: 'Math.abs(matrix[i * n + j]) > Math.abs(matrix[row * n + j])', put: 'matrix[i * n + j] > matrix[row * n + j]' }
- { id: signed-pivot, what: the LU pivots on the largest entry with its sign, file: linalg/kernel/front.as.ts, find: 'const entry = abs(load<f64>(column + 8 * i));', put: 'const entry = load<f64>(column + 8 * i);', noError: 'the LU only proposes corrections, and the residual decides' }

# A maximum that takes only the last.
- { id: last-entry, what: the size of a vector is that of its last entry, file: linalg/vector.ts, find: 'Math.max(most, Math.abs(x[i]))', put: 'Math.abs(x[i])' }
- { id: last-step-of-interval, what: "the adaptive χ suits an interval's last step", file: flow/adaptive.ts, find: 'Math.max(most, rule.required(stateOf(result)))', put: 'rule.required(stateOf(result))' }
- { id: last-chi, what: largestChi is the last χ, file: flow/adaptive.ts, find: 'Math.max(rule.largest ?? 0, chi)', put: 'chi' }
- { id: last-flow-steady, what: a march ends when the truth alone is steady, file: flow/march.ts, find: 'Math.max(modelStepper.change(model), truthChange)', put: 'truthChange' }
- { id: last-field-steady, what: a march ends when the temperature alone is steady, file: flow/stepper.ts, find: 'Math.max(relative(0, space.velocitySize),', put: 'Math.max(0,' }
- { id: last-iterations, what: "iterations is the truth's alone", file: ../verification/nudging/case/measurements.ts, find: 'Math.max(...solution.iterations)', put: 'solution.iterations[solution.iterations.length - 1]' }
- { id: last-truth-error, what: "the error of a twin's truth is that of the last level", file: ../verification/nudging/bounds/resolved.ts, find: 'Math.max(most[key], now[key])', put: 'now[key]' }
- { id: last-diameter, what: "H is the last cell's diameter", file: ../verification/nudging/constants/resolution.ts, find: 'largest(shapes.map(({ points }) => diameterOf(points)))', put: 'diameterOf(shapes[shapes.length - 1].points)' }
- { id: last-corners, what: "a diameter is measured from the cell's last corner", file: ../verification/nudging/constants/coordinates.ts, find: 'for (const a of points)', put: 'for (const a of points.slice(-1))' }
- { id: last-convex-cell, what: "C₁H is the last convex cell's", file: ../verification/nudging/constants/resolution.ts, find: 'Math.max(most, convex ? convexConstant(points, most) : 0)', put: '(convex ? convexConstant(points, 0) : most)' }
- { id: last-box, what: C₁H takes the overlap in the last corner, file: ../verification/nudging/constants/resolution.ts, find: 'Math.max(most, sum)', put: 'sum' }
- { id: last-column, what: "the norm of a matrix is its last column's", file: ../verification/nudging/constants/spectral-norm.ts, find: '...columns.map((a)', put: '...columns.slice(-1).map((a)' }
- { id: last-piece, what: "q₀ is the last piece's bound", file: ../verification/nudging/constants/supremum.ts, find: '(other.upper > best.upper ? other : best)', put: 'other' }
- { id: last-sample, what: a stated q₀ is held against the last sample, file: ../verification/nudging/constants/lipschitz.ts, find: 'Math.max(steepest, ', put: 'Math.max(' }
- { id: last-level, what: a maximum over the levels is the last, file: ../verification/nudging/theorems/error-bounds.ts, find: 'Math.max(most, value(level))', put: 'value(level)' }
- { id: last-share, what: ‖e‖ is held to its bound on the last level, file: ../verification/nudging/theorems/error-bounds.ts, find: 'Math.max(most, error /', put: 'Math.max(0, error /' }
- { id: last-twin, what: ‖e‖ is held to its bound on the last twin, file: ../verification/nudging/theorems/twin-evidence.ts, find: '...twins.map((twin) => shareOfBound', put: '...twins.slice(-1).map((twin) => shareOfBound' }
- { id: last-omitted, what: "R̄ of the printed bound is the last level's", file: ../verification/nudging/theorems/error-bounds.ts, find: 'Math.max(ofTruth, level.ofTruth)', put: 'level.ofTruth' }
- { id: last-omitted-in-step, what: "R̄ of the sharp bound is that at the step's start", file: ../verification/nudging/theorems/error-bounds.ts, find: 'Math.max(level[source], before[source])', put: 'before[source]' }
- { id: last-gradient, what: ‖∇v‖ of a step is that at its end, file: ../verification/nudging/theorems/twin.ts, find: 'Math.max(gradient, gradientBefore)', put: 'gradient' }
- { id: last-departure, what: only the last level must lie in Vʰ, file: ../verification/nudging/theorems/energy.ts, find: 'Math.max(most, level[kind])', put: 'level[kind]' }
- { id: last-stability-side, what: Theorem 4.2 is judged on the last step, file: ../verification/nudging/theorems/energy.ts, find: 'Math.max(most, left &&', put: 'Math.max(0, left &&' }
- { id: last-energy-defect, what: the energy identity is judged on the last step, file: ../verification/nudging/theorems/energy.ts, find: 'Math.max(most, identityDefect(step))', put: 'identityDefect(step)' }
- { id: last-corner-of-facet, what: a facet's number takes its last corner for the greatest, file: mesh/topology.ts, find: 'Math.max(greatest, cells[base + corner])', put: 'cells[base + corner]' }
- { id: last-bin, what: a cell is sought only up to the bin of its last corner, file: mesh/locate.ts, find: 'Math.max(to, slot)', put: 'slot' }
