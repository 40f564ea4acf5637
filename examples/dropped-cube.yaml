# A tilted cube falls through a liquid and comes to rest on a face
#
# The cube's edge, the fluid's density and gravity are 1.
version: 1

domain:
  size: [4, 4, 4]
  cells: [40, 40, 40]

fluid:
  viscosity: 0.01

gravity: [0, 0, -1]

particles:
  - shape: box
    size: [1, 1, 1]
    density: 4
    position: [2, 2, 2.5]
    orientation: { axis: [1, 2, 0.5], degrees: 35 } # It lands on a corner.

contact:
  restitution: 0.6
  friction: 0.3

time:
  end: 15

output:
  series: { every: 0.1 } # particles.csv has the orientation, and walls.csv the weight on the floor.
