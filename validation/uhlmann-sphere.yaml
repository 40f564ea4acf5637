title: A sphere settles at Re 41 with uhlmann, on the paper's 96 × 96 × 768 cells and at its step
source: Uhlmann (2005), case 1
case: cases/tall-periodic-box.yaml
set: { coupling.method: uhlmann }
checks:
  - quantity: terminal Reynolds number
    measure: { series: particles.vz, take: peak, scale: 30.77093 } # D/ν
    reference: 41.12
    tolerance: { relative: 0.03 }
