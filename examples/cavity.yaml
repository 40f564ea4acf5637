# The lid-driven cavity at Re 100, in 2D, with no particles (Ghia, Ghia and Shin 1982)
version: 1

domain:
  size: [1, 1]
  cells: [128, 128]

boundaries:
  y+: { type: wall, velocity: [1, 0] } # The lid. The other faces are walls at rest.

fluid:
  kinematicViscosity: 0.01

time:
  end: 20

output:
  series: { every: 1 }
  probes: # Along the vertical centre line. See probes.csv.
    - [0.5, 0.0547]
    - [0.5, 0.1016]
    - [0.5, 0.1719]
    - [0.5, 0.2813]
    - [0.5, 0.4531]
    - [0.5, 0.5]
    - [0.5, 0.6172]
    - [0.5, 0.7344]
    - [0.5, 0.8516]
    - [0.5, 0.9531]
