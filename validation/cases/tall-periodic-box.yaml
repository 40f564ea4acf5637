# One sphere settles in a periodic box, until just before it meets its own wake.
version: 1
domain: { size: [1.25, 1.25, 10], cells: [96, 96, 768] }
boundaries: { x: periodic, y: periodic, z: periodic }
fluid: { kinematicViscosity: 0.005416368 }
gravity: [0, 0, -9.81]
particles:
  - { diameter: 0.16666666666666666, density: 2.56, position: [0.625, 0.625, 9.5] }
time: { end: 2.5, dt: 0.0025 }
output: { fields: false }
checkpoint: false
