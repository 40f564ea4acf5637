title: 1,000 spheres settle into a bed, with 8 cells per diameter
source: statics, and the range from random loose to random close packing
case: ../examples/sediment-bed.yaml
checks:
  - quantity: rms vertical speed at the end (a lone sphere settles at 1.1)
    measure: { series: suspension.rms_vz, take: last }
    reference: 0
    tolerance: { absolute: 0.001 }
  - quantity: packing, away from floor and surface
    measure: { packingBetween: [1, 7] }
    reference: 0.6
    tolerance: { atLeast: 0.55, atMost: 0.64 }
  - quantity: largest overlap of the run, in radii
    measure: { series: suspension.peak_overlap, take: last }
    reference: 0
    tolerance: { atMost: 0.01 }
  - quantity: contact force on the floor
    measure: { series: walls.contact_fz, take: last, scale: -1 }
    reference: 785.398 # The buoyant weight, 1000 · 1.5 · π/6
    tolerance: { relative: 0.02 }
