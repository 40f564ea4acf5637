title: Vortex shedding from a cylinder in a channel at Re 100, on 440 × 82 cells
source: Schäfer and Turek (1996), case 2D-2
case: ../examples/cylinder-wake.yaml
checks:
  - quantity: Strouhal number
    measure: { series: particles.fy, from: 5, take: frequency, scale: 0.1 } # D/U
    reference: 0.3
    tolerance: { atLeast: 0.295, atMost: 0.305 }
