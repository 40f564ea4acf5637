# 200 ellipsoids settle into a bed and come to rest
#
# The fluid's density and gravity are 1. The grid is coarse: the shortest axis is 6 cells long.
version: 1

domain:
  size: [8, 8, 12]
  cells: [60, 60, 90]

boundaries: { x: periodic, y: periodic } # The floor and the lid are walls.

fluid:
  viscosity: 0.02

gravity: [0, 0, -1]

particles:
  - shape: ellipsoid
    semiAxes: [0.8, 0.55, 0.4]
    density: 2.5
    orientation: random
    random: { count: 200, seed: 1 }

time:
  end: 45

output:
  series: { every: 1 } # suspension.csv has the largest overlap, over the smallest semi-axis.
  profiles: z # profiles.csv has the packing at each height.
