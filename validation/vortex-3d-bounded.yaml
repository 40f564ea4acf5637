title: A drifting, decaying vortex in 3D, with its velocity given on every face
source: the exact solution
case: cases/vortex-3d.yaml
runs:
  coarse: { domain.cells: [16, 16, 16] }
  medium: { domain.cells: [32, 32, 32] }
  fine: { domain.cells: [64, 64, 64] }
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
