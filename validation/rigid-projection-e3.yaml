title: A sphere settles in a closed tank at Re 11.6 with rigid-projection, on 100 × 100 × 160 cells
source: the experiment E3 of ten Cate et al. (2002), on the grid of Apte, Martin and Patankar (2009)
case: ../examples/settling-sphere.yaml
set:
  {
    coupling.method: rigid-projection,
    domain.cells: [100, 100, 160],
    fluid.density: 962,
    fluid.viscosity: 0.113,
    time.end: 1.3,
  }
checks:
  - quantity: peak speed (m/s)
    measure: { series: particles.vz, take: peak }
    reference: 0.0873
    tolerance: { relative: 0.05 }
