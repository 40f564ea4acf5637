# A neutrally buoyant sphere, not yet turning, midway between two walls that shear the fluid at rate 1.
version: 1
domain: { size: [4, 4, 4], cells: [48, 48, 48], origin: [-2, -2, -2] }
boundaries:
  x: periodic
  y: periodic
  z: { type: wall, velocity: [z, 0, 0] }
fluid: { kinematicViscosity: 2, initialVelocity: [z, 0, 0] }
particles:
  - { diameter: 1, density: 1, position: [0, 0, 0] }
time: { end: 1 }
output: { fields: false }
