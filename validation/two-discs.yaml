title: Two discs draft, kiss and tumble, with 64 cells per diameter
source: Uhlmann (2005), whose repulsion begins at a gap of three cells
case: ../examples/two-discs.yaml
set: { domain.cells: [1536, 512], output.fields: last }
checks:
  - quantity: time at which the gap closes to 0.012
    measure: { gapClosesTo: 0.012 }
    reference: 0.169
    tolerance: { relative: 0.1 }
  - quantity: final lead of the disc that started behind
    measure: { series: { particles.x.0: 1, particles.x.1: -1 }, take: last }
    reference: 0
    tolerance: { atLeast: 0 }
