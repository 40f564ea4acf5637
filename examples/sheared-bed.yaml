# A sliding lid shears the fluid above a sediment bed of mixed sizes and sets its top layers moving
#
# The median diameter, the fluid's density and gravity are 1. The Shields number is about 0.5.
version: 1

domain:
  size: [12, 6, 9]
  cells: [96, 48, 72]

boundaries:
  x: periodic
  y: periodic
  z+: { type: wall, velocity: [4 * tanh(t / 5), 0, 0] } # Starts while the bed is still settling.

fluid:
  viscosity: 0.05

gravity: [0, 0, -1]

particles:
  # A fixed layer makes the floor rough, so that the bed does not slide on it as a whole.
  - diameter: 1
    motion: fixed
    lattice: { counts: [10, 5, 1], jitter: 0.09, seed: 1, region: { max: [12, 6, 1.2] } }
  - diameter: { median: 1, sigma: 0.12, min: 0.8, max: 1.3 } # Log-normal.
    density: 1.1
    random: { count: 260, seed: 1, region: { max: [12, 6, 5.6] } }

contact:
  friction: 0.4

time:
  end: 150

output:
  series: { every: 1 } # walls.csv has the shear force on the lid.
  profiles: { axis: z, every: 5 } # The solid fraction, and the speeds of fluid and grains, at each height.
