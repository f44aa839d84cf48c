# nudgecheck verify examples/shock-tube/suite.yaml
# To see both checks fail, add `--set form=primitive`, which steps the internal energy in place of the total one.
checks:
  # At a jump the largest error never falls, so judge L1. A first-order scheme smears the contact, which leaves it order 1/2.
  - id: density
    command: [python3, sod.py, '{cells}', '{form}', '{out}/tube.csv']
    result: '{out}/tube.csv'
    set: { form: conservative }
    sweep: { cells: [100, 200, 400, 800] }
    field:
      name: rho
      values: averages
      # From the left: gas at rest, the rarefaction, both sides of the contact, and the gas ahead of the shock.
      exact: >-
        if(s < -c, 1,
        if(s < -0.0702728, (5/6 - s/(6*c))^5,
        if(s < 0.9274526, 0.4263194,
        if(s < 1.7521557, 0.2655737, 0.125))))
      define: { s: (x - 0.5)/t, c: sqrt(1.4) }
    order: { of: errorL1, against: h, expect: 0.5, atLeast: true }

  # These need no exact solution. Each holds at each time in the file.
  - id: laws
    command: [python3, sod.py, 200, '{form}', '{out}/tube.csv']
    result: '{out}/tube.csv'
    set: { form: conservative }
    field: { at: cells }
    bound:
      - min(rho) > 0
      - min(energy - momentum^2/(2*rho)) > 0
      - abs(integral(rho) - first(integral(rho))) <= 1e-13
      - abs(integral(energy) - first(integral(energy))) <= 1e-13
      # Until a wave reaches them, the walls push with the pressures 1 and 0.1.
      - abs(integral(momentum) - 0.9*t) <= 1e-10
