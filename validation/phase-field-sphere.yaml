title: A sphere settles at Ar 800 with phase-field, on the paper's coarse and fine grids
source: Reder, Schneider, Wang, Daubner and Nestler (2021), table 1
case: cases/slip-tank.yaml
set: { coupling.method: phase-field }
runs:
  coarse: {}
  fine: { domain.cells: [120, 120, 192] }
checks:
  - quantity: terminal Reynolds number, 12 cells per diameter
    runs: [coarse]
    measure: &reynolds { series: particles.vz, take: peak, scale: 63.2455 } # D/ν
    reference: 20.31
    tolerance: &range { atLeast: 19.295, atMost: 22.23 } # Within 5% of the range of the paper's grids, 20.31 to 21.17
  - quantity: terminal Reynolds number, 18 cells per diameter
    runs: [fine]
    measure: *reynolds
    reference: 21.17
    tolerance: *range
