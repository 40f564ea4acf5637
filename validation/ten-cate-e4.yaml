title: A sphere settles in a closed tank at Re 31.9, on 80 × 80 × 128 cells
source: the experiment E4 of ten Cate, Nieuwstad, Derksen and Van den Akker (2002)
case: ../examples/settling-sphere.yaml
checks:
  - quantity: peak speed (m/s)
    measure: { series: particles.vz, take: peak }
    reference: 0.1222
    tolerance: { relative: 0.02 }
