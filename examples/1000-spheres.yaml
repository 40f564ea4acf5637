# 1,000 spheres settle in a periodic cube (Uhlmann 2005), shrunk to fit a laptop
#
# The paper's spheres, fluid and lattice, in a box of 20 diameters where it has 40, with 10 cells across a sphere
# where it has 12.8. The viscosity is raised to match, for a Reynolds number near 100 in place of 400.
# For the case as published, set size to 20/3, cells to 512 and kinematicViscosity to 0.001.
version: 1

domain:
  size: [10 / 3, 10 / 3, 10 / 3]
  cells: [200, 200, 200]

boundaries: { x: periodic, y: periodic, z: periodic } # A uniform pressure gradient carries the spheres' weight.

fluid:
  kinematicViscosity: 0.003

gravity: [0, 0, -9.81]

particles:
  - diameter: 0.16666666666666666
    density: 2.56
    lattice: { counts: [10, 10, 10], jitter: 0.02, seed: 1 }

time:
  end: 4

output:
  series: { every: 0.05 } # The settling speed is mean_vz in suspension.csv, less mean_w in flow.csv.
