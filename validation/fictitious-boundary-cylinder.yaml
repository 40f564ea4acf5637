title: Steady flow past a cylinder in a channel at Re 20 with fictitious-boundary, on 880 × 164 cells
source: Schäfer and Turek (1996), case 2D-1, as in Wan and Turek (2007)
case: ../examples/cylinder-wake.yaml
set:
  coupling.method: fictitious-boundary
  domain.cells: [880, 164]
  boundaries.x-.velocity: &parabola ["4 * 0.3 * y * (0.41 - y) / 0.41^2", 0]
  fluid.initialVelocity: *parabola
  time.end: 8
checks:
  - quantity: drag coefficient
    measure: { series: particles.fx, take: last, scale: 500 } # 2/(ρU²D), with the mean speed 0.2
    reference: 5.5795
    tolerance: { relative: 0.03 }
