title: A sphere settles in a closed tank at Re 11.6, on 80 × 80 × 128 cells
source: the experiment E3 of ten Cate, Nieuwstad, Derksen and Van den Akker (2002)
case: ../examples/settling-sphere.yaml
set: { fluid.density: 962, fluid.viscosity: 0.113, time.end: 1.4 }
checks:
  - quantity: peak speed (m/s)
    measure: { series: particles.vz, take: peak }
    reference: 0.0873
    tolerance: { relative: 0.02 }
