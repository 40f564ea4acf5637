# A sphere settles at an Archimedes number of 800, towards a floor, between slip faces.
version: 1
domain: { size: [20/3, 20/3, 32/3], cells: [80, 80, 128] }
boundaries: { x: slip, y: slip, z+: slip }
fluid: { kinematicViscosity: 0.0158114 }
gravity: [0, 0, -1]
particles:
  - { diameter: 1, density: 1.2, position: [3.3333333333333335, 3.3333333333333335, 9.8] }
time: { end: 26 }
output: { series: { everySteps: 2 }, fields: false }
