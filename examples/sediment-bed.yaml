# 1,000 spheres settle into a bed and come to rest
#
# The diameter, the fluid's density and gravity are 1.
version: 1

domain:
  size: [10, 10, 14]
  cells: [80, 80, 112]

boundaries: { x: periodic, y: periodic } # The floor and the lid are walls.

fluid:
  viscosity: 0.02

gravity: [0, 0, -1]

particles:
  - diameter: 1
    density: 2.5
    random: { count: 1000, seed: 1 }

contact: # These are the defaults. There is no stiffness to choose.
  model: soft-sphere
  restitution: 0.97
  friction: 0.15
  lubrication: true

time:
  end: 75

output:
  series: { every: 1 } # suspension.csv has the statistics, and walls.csv the weight on the floor.
  profiles: z # profiles.csv has the packing at each height.
