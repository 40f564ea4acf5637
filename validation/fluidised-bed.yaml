title: A fluidised bed of 240 spheres, with 8 cells per diameter
source: the balance of momentum, by which the pressure drop carries the buoyant weight
case: ../examples/fluidised-bed.yaml
set: { time.end: 40 }
checks:
  - quantity: mean pressure drop
    measure: { series: walls.fluid_fz, from: 20, take: mean, scale: -0.02777778 } # Over the area, 36
    reference: 5.23599 # 240 · 1.5 · π/6 over the area
    tolerance: { relative: 0.05 }
