title: The lid-driven cavity at Re 100, on 128 × 128 cells
source: Ghia, Ghia and Shin (1982), u at ten points of the vertical centre line
case: ../examples/cavity.yaml
checks:
  - quantity: largest difference in u
    measure:
      probes: u
      expected: [-0.03717, -0.06434, -0.1015, -0.15662, -0.2109, -0.20581, -0.13641, 0.00332, 0.23151, 0.68717]
    reference: 0
    tolerance: { absolute: 0.01 }
