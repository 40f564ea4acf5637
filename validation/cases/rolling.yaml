# A sphere is launched along the floor without spin. It is so dense that the fluid plays no part.
version: 1
domain: { size: [3, 2, 2], cells: [24, 16, 16] }
boundaries: { x: periodic, y: periodic }
fluid: { viscosity: 0.01 }
gravity: [0, 0, -10]
particles:
  - { diameter: 1, density: 1e8, position: [1, 1, 0.5], velocity: [1, 0, 0] }
time: { end: 1 }
output: { fields: false }
