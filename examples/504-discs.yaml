# 504 discs fall from the top of a closed box as a Rayleigh-Taylor instability, in 2D (Glowinski et al. 1999)
#
# Centimetres, grams and seconds. The paper shows its starting layout only in a picture; this one is a lattice.
version: 1

domain:
  size: [2, 2]
  cells: [512, 512]

fluid:
  viscosity: 0.01

gravity: [0, -981]

particles:
  - diameter: 0.0625
    density: 1.01
    lattice: { counts: [28, 18], jitter: 0.02, seed: 1, region: { min: [0, 0.72] } }

contact:
  model: repulsion # The paper's model, with a range of one cell. Silt chooses the stiffness.

time:
  end: 24 # About 63,000 steps. For a first look, cells: [256, 256] takes a quarter as many.

output:
  series: { every: 0.1 }
  fields: { every: 0.5 }
  profiles: y
