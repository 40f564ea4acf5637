# Ellipsoids as dense as the fluid are carried along a round pipe
#
# The pipe is a cylinder turned inside out: its solid is everything around it.
version: 1

domain:
  size: [5, 5, 8]
  cells: [60, 60, 96]

boundaries: { z: periodic }

fluid:
  viscosity: 0.05
  bodyForce: [0, 0, 0.04] # Without particles the speed on the axis would be 0.04 · 2.25²/(4 · 0.05), about 1.
  initialVelocity: [0, 0, "max(0, 1 - ((x - 2.5)^2 + (y - 2.5)^2) / 2.25^2)"]

particles:
  - { shape: cylinder, diameter: 4.5, length: 8, position: [2.5, 2.5, 4], inverted: true }
  - { shape: ellipsoid, semiAxes: [0.7, 0.35, 0.35], density: 1, random: { count: 16 } }

time:
  end: 30
