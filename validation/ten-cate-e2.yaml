title: A sphere settles in a closed tank at Re 4.1, on 80 × 80 × 128 cells
source: the experiment E2 of ten Cate, Nieuwstad, Derksen and Van den Akker (2002)
case: ../examples/settling-sphere.yaml
set: { fluid.density: 965, fluid.viscosity: 0.212, time.end: 1.8 }
checks:
  - quantity: peak speed (m/s)
    measure: { series: particles.vz, take: peak }
    reference: 0.0572
    tolerance: { relative: 0.02 }
