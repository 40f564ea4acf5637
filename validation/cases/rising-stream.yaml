# A sphere, off the axis of a duct, under gravity in a stream that starts gently. Even a neutral one moves and turns.
version: 1
domain: { size: [4, 4, 12], cells: [48, 48, 144] }
boundaries:
  z-: { type: inflow, velocity: [0, 0, 0.5 * tanh(t)] }
  z+: outflow
fluid: { kinematicViscosity: 0.02 }
gravity: [0, 0, -1]
particles:
  - { diameter: 1, density: 1, position: [1.7, 2.1, 5] }
time: { end: 3 }
output: { series: { everySteps: 1 }, fields: false }
