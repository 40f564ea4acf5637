# 5,000 spheres at a volume fraction of 0.3 start to settle between a floor and a lid.
version: 1
domain: { size: [20, 20, 21.75], cells: [160, 160, 174] }
boundaries: { x: periodic, y: periodic }
fluid: { viscosity: 0.02 }
gravity: [0, 0, -1]
particles:
  - { diameter: 1, density: 2.5, random: { count: 5000, seed: 1 } }
time: { steps: 500 }
output: { series: { everySteps: 50 }, fields: false }
