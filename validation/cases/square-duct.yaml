# A sphere settles along the axis of a closed square duct.
version: 1
domain: { size: [2, 2, 8], cells: [40, 40, 160] }
fluid: { density: 2, viscosity: 0.05 }
gravity: [0, 0, -9.81]
particles:
  - { diameter: 0.625, density: 3, position: [1, 1, 7] }
time: { end: 4.5 }
output: { series: { everySteps: 2 }, fields: false }
