title: Steady flow past a cylinder in a channel at Re 20, on 440 × 82 cells
source: Schäfer and Turek (1996), case 2D-1
case: ../examples/cylinder-wake.yaml
set:
  boundaries.x-.velocity: &parabola ["4 * 0.3 * y * (0.41 - y) / 0.41^2", 0]
  fluid.initialVelocity: *parabola
  time.end: 12
checks:
  - quantity: drag coefficient
    measure: { series: particles.fx, take: last, scale: 500 } # 2/(ρU²D), with the mean speed 0.2
    reference: 5.5795
    tolerance: { relative: 0.02 }
