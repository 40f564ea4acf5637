# Spheres settle in a periodic box. Alone, one would reach Re = 12.5 by Schiller and Naumann's drag.
version: 1
domain: { size: [10, 10, 11], cells: [80, 80, 88] }
boundaries: { x: periodic, y: periodic, z: periodic }
fluid: { viscosity: 0.06 }
gravity: [0, 0, -1]
particles:
  - { diameter: 1, density: 2.5, random: { volumeFraction: 0.1, seed: 1 } }
time: { end: 40 }
output: { series: { every: 0.5 }, fields: false }
