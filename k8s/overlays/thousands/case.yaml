# 4,096 spheres settle in a periodic cube, on 33 million cells.
name: thousands
domain:
  size: [32, 32, 32]
  cells: [320, 320, 320]
boundaries: { x: periodic, y: periodic, z: periodic }
fluid:
  kinematicViscosity: 0.02
gravity: [0, 0, -1]
particles:
  - { diameter: 1, density: 2.5, random: { count: 4096, seed: 1 } }
time:
  end: 100
output:
  series: { every: 0.5 }
  fields: { every: 10 }
