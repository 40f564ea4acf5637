# A steel ball of 3 mm hits the floor of a tank of oil, with 16 cells per diameter.
# To spare a long fall it is launched 10% above its terminal speed, which is what setting the oil in motion costs it.
version: 1
domain: { size: [0.018, 0.018, 0.021], cells: [96, 96, 112] }
boundaries: { x: periodic, y: periodic, z+: outflow }
fluid: { density: 935, viscosity: 0.01 }
gravity: [0, 0, -9.81]
particles:
  - { diameter: 0.003, density: 7800, position: [0.009, 0.009, 0.0165], velocity: [0, 0, -0.6435] }
time: { end: 0.031 }
output: { series: { everySteps: 1 }, fields: false }
