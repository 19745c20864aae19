# As stiff as it can be, within a limit on density. density-sweep.yaml moves that limit.
targets:
  youngs_modulus: { min: 500 GPa } # out of reach for most limits, so every GPa counts
  density: { max: 3.0 g/cm3, weight: 20 } # the weight makes the limit a firm one
phases: 2
cost:
  weight_conc_factor: 0 # leaves only stiffness and density in the cost
match:
  exclude_elements: [radioactive, noble-gas, Be]
