# A sphere hits another head on. They are so dense that the fluid plays no part.
version: 1
domain: { size: [8.5, 6, 6], cells: [51, 36, 36] }
fluid: { viscosity: 0.01 }
particles:
  - { diameter: 1, density: 1e16, position: [1, 3, 3], velocity: [1, 0, 0] }
  - { diameter: 1, density: 1e16, position: [2.4, 3, 3] }
time: { end: 0.9 }
output: { series: false, fields: false }
