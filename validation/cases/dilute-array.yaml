# A creeping flow through a dilute cubic array of fixed spheres. Hasimoto's law gives this mean velocity for a force of
# 1.016064. Holding the velocity reaches the steady state seven times sooner than holding the force.
version: 1
domain: { size: [12, 12, 12], cells: [120, 120, 120] }
boundaries: { x: periodic, y: periodic, z: periodic }
fluid: { kinematicViscosity: 0.34, meanVelocity: [0.043276, null, null], initialVelocity: [0.043276, 0, 0] }
particles:
  - { diameter: 4, position: [6, 6, 6], motion: fixed }
time: { end: 40, dt: 0.015 }
output: { series: { every: 1 }, fields: false }
checkpoint: false
