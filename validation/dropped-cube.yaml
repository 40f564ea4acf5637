title: A tilted cube falls and comes to rest on a face
source: statics
case: ../examples/dropped-cube.yaml
checks:
  - quantity: height of the centre at the end (a tilt of 0.1° would add 0.0009)
    measure: { series: particles.z, take: last }
    reference: 0.5
    tolerance: { absolute: 0.001 }
  - quantity: vertical speed at the end (it lands at about 1.1)
    measure: { series: particles.vz, take: last }
    reference: 0
    tolerance: { absolute: 0.001 }
  - quantity: contact force on the floor
    measure: { series: walls.contact_fz.4, take: last, scale: -1 }
    reference: 3 # The buoyant weight
    tolerance: { relative: 0.02 }
  - quantity: largest overlap of the run, in half-edges
    measure: { series: suspension.peak_overlap, take: last }
    reference: 0
    tolerance: { atMost: 0.01 }
