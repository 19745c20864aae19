# A polymer film for embedded capacitors, filled with a ceramic to raise its permittivity.
targets:
  e_total: { min: 30 }
  youngs_modulus: { max: 8 GPa } # still flexible
phases:
  - name: polymer
    bounds:
      youngs_modulus: [0.5, 5]
      electrical_conductivity: { max: 1e-11 }
  - name: ceramic
    bounds: { youngs_modulus: [50, 500] }
    fraction: [0.1, 0.5]
    exclude_elements: [Pb]
cost:
  mixing_param: 0 # the polymer surrounds every grain, which is the lower bound's microstructure
  weight_conc_factor: 0.01
