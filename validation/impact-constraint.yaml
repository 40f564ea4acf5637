title: Dry impacts with the constraint model, at size ratios 1, 2 and 5 and on a wall
source: the restitution asked for, and the conservation of momentum
case: cases/impact.yaml
set: { contact.model: constraint }
runs:
  size1-e0.3: { contact.restitution: 0.3, particles.1.diameter: 1, particles.1.position.0: 2.4 }
  size1-e0.5: { contact.restitution: 0.5, particles.1.diameter: 1, particles.1.position.0: 2.4 }
  size1-e0.8: { contact.restitution: 0.8, particles.1.diameter: 1, particles.1.position.0: 2.4 }
  size1-e1: { contact.restitution: 1, particles.1.diameter: 1, particles.1.position.0: 2.4 }
  size2-e0.3: { contact.restitution: 0.3, particles.1.diameter: 2, particles.1.position.0: 2.9 }
  size2-e0.5: { contact.restitution: 0.5, particles.1.diameter: 2, particles.1.position.0: 2.9 }
  size2-e0.8: { contact.restitution: 0.8, particles.1.diameter: 2, particles.1.position.0: 2.9 }
  size2-e1: { contact.restitution: 1, particles.1.diameter: 2, particles.1.position.0: 2.9 }
  size5-e0.3: { contact.restitution: 0.3, particles.1.diameter: 5, particles.1.position.0: 4.4 }
  size5-e0.5: { contact.restitution: 0.5, particles.1.diameter: 5, particles.1.position.0: 4.4 }
  size5-e0.8: { contact.restitution: 0.8, particles.1.diameter: 5, particles.1.position.0: 4.4 }
  size5-e1: { contact.restitution: 1, particles.1.diameter: 5, particles.1.position.0: 4.4 }
  wall-e0.3: { contact.restitution: 0.3, particles.0.velocity.0: -1 }
  wall-e0.5: { contact.restitution: 0.5, particles.0.velocity.0: -1 }
  wall-e0.8: { contact.restitution: 0.8, particles.0.velocity.0: -1 }
  wall-e1: { contact.restitution: 1, particles.0.velocity.0: -1 }
checks:
  - quantity: restitution
    runs: [size1-e0.3, size2-e0.3, size5-e0.3, wall-e0.3]
    measure: &rebound { series: { particles.vx.0: 1, particles.vx.1: -1 }, take: growth, scale: -1 }
    reference: 0.3
    tolerance: { absolute: 0.02 }
  - quantity: restitution
    runs: [size1-e0.5, size2-e0.5, size5-e0.5, wall-e0.5]
    measure: *rebound
    reference: 0.5
    tolerance: { absolute: 0.02 }
  - quantity: restitution
    runs: [size1-e0.8, size2-e0.8, size5-e0.8, wall-e0.8]
    measure: *rebound
    reference: 0.8
    tolerance: { absolute: 0.02 }
  - quantity: restitution
    runs: [size1-e1, size2-e1, size5-e1, wall-e1]
    measure: *rebound
    reference: 1
    tolerance: { absolute: 0.02 }
  - quantity: momentum after over before
    runs: [size1-e0.3, size1-e0.5, size1-e0.8, size1-e1]
    measure: { series: { particles.vx.0: 1, particles.vx.1: 1 }, take: growth }
    reference: 1
    tolerance: { absolute: 1e-13 }
  - quantity: momentum after over before
    runs: [size2-e0.3, size2-e0.5, size2-e0.8, size2-e1]
    measure: { series: { particles.vx.0: 1, particles.vx.1: 8 }, take: growth }
    reference: 1
    tolerance: { absolute: 1e-13 }
  - quantity: momentum after over before
    runs: [size5-e0.3, size5-e0.5, size5-e0.8, size5-e1]
    measure: { series: { particles.vx.0: 1, particles.vx.1: 125 }, take: growth }
    reference: 1
    tolerance: { absolute: 1e-13 }
