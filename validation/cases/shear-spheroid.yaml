# A neutrally buoyant spheroid of aspect ratio 2 tumbles in a shear flow of rate 1, at Re 0.1 on its length.
version: 1
domain: { size: [2.5, 2.5, 2.5], cells: [64, 64, 64], origin: [-1.25, -1.25, -1.25] }
boundaries:
  x: periodic
  y: { type: wall, velocity: [y, 0, 0] }
  z: periodic
fluid: { kinematicViscosity: 10, initialVelocity: [y, 0, 0] }
particles:
  - { shape: ellipsoid, semiAxes: [0.5, 0.25, 0.25], density: 1, position: [0, 0, 0], angularVelocity: [0, 0, -0.2] }
time: { end: 8.5, dt: 0.001 }
output: { series: { every: 0.05 }, fields: false }
