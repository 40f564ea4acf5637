title: A drifting, decaying vortex in 3D, in a periodic box
source: the exact solution
case: cases/vortex-3d.yaml
set:
  domain.size: [2*pi, 2*pi, 2*pi]
  boundaries: { x: periodic, y: periodic, z: periodic }
runs:
  coarse: { domain.cells: [16, 16, 16], time.dt: 0.0625 }
  medium: { domain.cells: [32, 32, 32], time.dt: 0.03125 }
  fine: { domain.cells: [64, 64, 64], time.dt: 0.015625 }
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
