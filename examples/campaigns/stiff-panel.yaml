# The stiffest metal-matrix composite within a limit on density. density-sweep.yaml moves that limit.
targets:
  youngs_modulus: { min: 400 GPa } # out of reach, so that every GPa counts
  density: { max: 3.0 g/cm3, weight: 20 } # the weight makes the limit a firm one
phases:
  - name: matrix # any soft metal
    bounds: { electrical_conductivity: [1e6, null], youngs_modulus: [40, 130] }
  - name: filler # any stiff ceramic
    bounds: { youngs_modulus: [200, 750] }
cost:
  mixing_param: 0 # the lower bound, which particles in a soft matrix follow
  weight_conc_factor: 0 # leaves only stiffness and density in the cost
ga:
  max_evaluations: 20000
match:
  exclude_elements: [radioactive, noble-gas, Be]
