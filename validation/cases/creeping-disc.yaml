# A disc settles midway between walls four diameters apart, at Re 0.1. Gravity makes its exact terminal speed 1.
version: 1
domain: { size: [4, 16], cells: [64, 256] }
fluid: { kinematicViscosity: 10 }
gravity: [0, -1398.3]
particles:
  - { diameter: 1, density: 1.2, position: [2, 8.25] }
time: { end: 0.5, dt: 0.001 }
output: { series: { everySteps: 1 }, fields: false }
