title: 5,000 spheres at a volume fraction of 0.3 take 500 steps, with 8 cells per diameter
source: none published; rigid spheres do not overlap
case: cases/dense-suspension.yaml
checks:
  - quantity: largest overlap of the run, in radii
    measure: { series: suspension.peak_overlap, take: last }
    reference: 0
    tolerance: { atMost: 0.02 }
