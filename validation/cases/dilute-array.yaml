# A pressure gradient drives a creeping flow through a dilute cubic array of fixed spheres, from near its final speed.
version: 1
domain: { size: [12, 12, 12], cells: [60, 60, 60] }
boundaries: { x: periodic, y: periodic, z: periodic }
fluid: { kinematicViscosity: 0.34, bodyForce: [5.88e-4, 0, 0], initialVelocity: [0.05, 0, 0] }
particles:
  - { diameter: 4, position: [6, 6, 6], motion: fixed }
time: { end: 300 }
output: { series: { every: 5 }, fields: false }
