title: Hindered settling of over 200 spheres at volume fractions 0.1, 0.2 and 0.3, with 8 cells per diameter
source: Richardson and Zaki (1954), n = 4.45 Re^−0.1
case: cases/hindered-settling.yaml
runs:
  dilute: {}
  medium: { domain.size: [8, 8, 8.25], domain.cells: [64, 64, 66], particles.0.random.volumeFraction: 0.2 }
  dense: { domain.size: [7, 7, 7.25], domain.cells: [56, 56, 58], particles.0.random.volumeFraction: 0.3 }
checks:
  - quantity: exponent n of (1 − φ) in the speed relative to the mixture
    measure: { series: { flow.mean_w: 1, suspension.mean_vz: -1 }, from: 15, take: mean }
    combine: { order: [0.9, 0.8, 0.7] }
    reference: 3.457
    tolerance: { relative: 0.2 }
