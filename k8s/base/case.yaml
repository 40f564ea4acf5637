# 64 spheres settle in a periodic cube.
name: settling
domain:
  size: [8, 8, 8]
  cells: [80, 80, 80]
boundaries: { x: periodic, y: periodic, z: periodic }
fluid:
  kinematicViscosity: 0.02
gravity: [0, 0, -1]
particles:
  - { diameter: 1, density: 2.5, random: { count: 64, seed: 1 } }
time:
  end: 50
output:
  fields: { every: 5 }
