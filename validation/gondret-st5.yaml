title: A steel ball lands in oil at Stokes number 5, with 16 cells per diameter
source: Gondret, Lance and Petit (2002), who saw no rebound below St = 10
case: cases/wet-bounce.yaml
set:
  fluid: { density: 965, viscosity: 0.098 }
  particles.0.velocity.2: -0.21
  particles.0.position.2: 0.012
  domain: { size: [0.018, 0.018, 0.015], cells: [96, 96, 80] }
  time.end: 0.072
checks:
  - quantity: approach speed (m/s)
    measure: { approachGap: 0.0045 }
    reference: 0.1885
    tolerance: { relative: 0.1 }
  - quantity: rebound over approach speed, at a gap of 0.01 radii
    measure: { approachGap: 0.0045, reboundGap: 1.5e-05 }
    reference: 0
    tolerance: { absolute: 0 }
