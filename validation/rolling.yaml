title: A sliding sphere comes to roll
source: the conservation of angular momentum about the point of contact
case: cases/rolling.yaml
checks:
  - quantity: final over initial speed
    measure: { series: particles.vx, take: growth }
    reference: 0.7142857
    tolerance: { relative: 0.01 }
  - quantity: spin times radius
    measure: { series: particles.wy, take: last, scale: 0.5 }
    reference: 0.7142857
    tolerance: { relative: 0.01 }
