title: A drifting, decaying vortex in 2D, in a periodic box
source: the exact solution
case: cases/vortex-2d.yaml
set:
  domain.size: [2*pi, 2*pi]
  boundaries: { x: periodic, y: periodic }
runs:
  coarse: { domain.cells: [32, 32], time.dt: 0.02 }
  medium: { domain.cells: [64, 64], time.dt: 0.01 }
  fine: { domain.cells: [128, 128], time.dt: 0.005 }
checks:
  - quantity: order of convergence
    measure: field-error
    combine: { order: [4, 2, 1] }
    reference: 2
    tolerance: { atLeast: 1.9 }
  - quantity: largest divergence
    runs: [fine]
    measure: { series: flow.max_divergence, take: peak }
    reference: 0
    tolerance: { absolute: 1e-11 }
