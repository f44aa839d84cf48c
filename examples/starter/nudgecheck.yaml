# Run it with: npx nudgecheck verify nudgecheck.yaml
# Put your own solver in place of example-solver.mjs. Commands run in this folder, without a shell.

# setup: [make]

checks:
  # One run for each value. `error` and `dt` come from the last line that the solver prints.
  - id: time-order
    command: [node, example-solver.mjs, 4000, '{steps}', 0.1]
    sweep: { steps: [4, 8, 16, 32] }
    order: { of: error, against: dt, expect: 2 }

  - id: space-order
    command: [node, example-solver.mjs, '{cells}', 400, 0.1]
    sweep: { cells: [5, 10, 20, 40] }
    order: { of: error, against: h, expect: 2 }

  # Seeded random parameters. A failure shrinks to a small case.
  - id: stable
    command: [node, example-solver.mjs, '{cells}', 20, '{end}']
    forall: { end: { min: 1e-3, max: 100, scale: log }, cells: { min: 4, max: 40, integer: true } }
    runs: 10
    bound: final <= initial

  # After an intended change: npx nudgecheck golden update nudgecheck.yaml --reason "why"
  # The hyphen keeps Python's setuptools from taking the folder for a package.
  - id: profile
    command: [node, example-solver.mjs, 10, 10, 0.1, '{out}/u.csv']
    result: '{out}/u.csv'
    golden: { file: golden-files/example-profile.csv }
