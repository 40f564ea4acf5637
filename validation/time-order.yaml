title: Implicit viscosity in a box whose faces all move, at νΔt/h² from 0.64 down to 0.04
source: the exact solution of the equations as discretised in space
case: cases/stokes-vortex.yaml
runs:
  long: { time.dt: 0.02 }
  medium: { time.dt: 0.005 }
  short: { time.dt: 0.00125 }
checks:
  - quantity: order of convergence in time
    measure: field-error
    combine: { order: [16, 4, 1] }
    reference: 2
    tolerance: { atLeast: 1.9 }
