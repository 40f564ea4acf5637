title: A free sphere at density ratios from 0.001 to 1000, with 12 cells per diameter
source: none published; a smooth velocity has no step at which it leaves the line through its neighbours
case: cases/rising-stream.yaml
runs:
  bubble: { particles.0.density: 0.001 }
  light: { particles.0.density: 0.5 }
  neutral: { particles.0.density: 1 }
  heavy: { particles.0.density: 1000 }
checks:
  - quantity: largest kink over peak speed
    measure: { series: particles.vz, take: roughness }
    reference: 0
    tolerance: { absolute: 0.005 }
