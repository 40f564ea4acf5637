# A fixed cylinder midway between two walls, four diameters apart, that slide with the stream.
version: 1
domain: { size: [24, 4], cells: [384, 64] }
boundaries:
  x-: { type: inflow, velocity: [1, 0] }
  x+: outflow
  y: { type: wall, velocity: [1, 0] }
fluid: { kinematicViscosity: 0.05, initialVelocity: [1, 0] }
particles:
  - { diameter: 1, position: [8, 2], motion: fixed }
time: { end: 30 }
output: { series: { every: 1 }, fields: false }
