title: 200 ellipsoids settle into a bed, with 6 cells along the shortest axis
source: statics
case: ../examples/ellipsoid-bed.yaml
checks:
  - quantity: rms vertical speed at the end (they settle at up to 0.4 on average)
    measure: { series: suspension.rms_vz, take: last }
    reference: 0
    tolerance: { absolute: 0.001 }
  - quantity: largest overlap of the run, in smallest semi-axes
    measure: { series: suspension.peak_overlap, take: last }
    reference: 0
    tolerance: { atMost: 0.05 }
  - quantity: the same in the saved steps, from surface points and exact distances
    measure: { overlapOver: 0.4 }
    reference: 0
    tolerance: { atMost: 0.05 }
  - quantity: contact force on the floor
    measure: { series: walls.contact_fz, take: last, scale: -1 }
    reference: 221.168 # The buoyant weight, 200 · 1.5 · (4π/3) · 0.8 · 0.55 · 0.4
    tolerance: { relative: 0.02 }
