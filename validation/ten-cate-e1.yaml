title: A sphere settles in a closed tank at Re 1.5, on 80 × 80 × 128 cells
source: the experiment E1 of ten Cate, Nieuwstad, Derksen and Van den Akker (2002)
case: ../examples/settling-sphere.yaml
set: { fluid.density: 970, fluid.viscosity: 0.373, time.end: 2.2 }
checks:
  - quantity: peak speed (m/s)
    measure: { series: particles.vz, take: peak }
    reference: 0.036
    tolerance: { relative: 0.05 }
