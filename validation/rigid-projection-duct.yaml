title: A sphere settles in a square duct with rigid-projection, and 12.5 cells per diameter
source: Sharma and Patankar (2005), extrapolated to a cell size of 0
case: cases/square-duct.yaml
set: { coupling.method: rigid-projection }
checks:
  - quantity: terminal speed (m/s)
    measure: { series: particles.vz, from: 3.5, take: mean, scale: -1 }
    reference: 1.245
    tolerance: { relative: 0.05 }
