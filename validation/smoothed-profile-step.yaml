title: The error of smoothed-profile against its step, on the dilute array with 20 cells per diameter
source: Luo, Maxey and Karniadakis (2009), who find 0.75 for backward and 0.88 for forward Euler
case: cases/dilute-array.yaml
set: { coupling: { method: smoothed-profile, width: 1 }, domain.cells: [60, 60, 60] }
runs: # Δt = (ratio · ξ)²/ν, with ξ = 0.2
  ratio0.45: { time.dt: 0.0238235 }
  ratio0.6: { time.dt: 0.0423529 }
  ratio0.75: { time.dt: 0.0661765 }
  ratio0.9: { time.dt: 0.0952941 }
  ratio1.05: { time.dt: 0.129706 }
  ratio1.3: { time.dt: 0.198824 }
checks:
  - quantity: √(νΔt)/ξ
    measure: { series: particles.fx, take: last }
    combine: { nearest: 1.016064, among: [0.45, 0.6, 0.75, 0.9, 1.05, 1.3] }
    reference: 0.75
    tolerance: { atLeast: 0.7, atMost: 0.95 }
