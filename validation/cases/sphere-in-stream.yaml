# A fixed sphere in the middle of a uniform stream, with 10 cells per diameter.
version: 1
domain: { size: [7, 7, 10.4], cells: [70, 70, 104] }
boundaries:
  x: slip
  y: slip
  z-: { type: inflow, velocity: [0, 0, 1] }
  z+: outflow
fluid: { kinematicViscosity: 0.1, initialVelocity: [0, 0, 1] }
particles:
  - { diameter: 1, position: [3.5, 3.5, 5.2], motion: fixed }
time: { end: 10 }
output: { fields: false }
