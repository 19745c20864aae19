# A porous metal as compliant as bone, so that the implant does not shield the bone from load.
targets:
  youngs_modulus: { min: 15 GPa, max: 25 GPa }
  density: { max: 2.0 g/cm3 }
phases:
  - name: metal
    bounds:
      electrical_conductivity: { min: 1e5 }
      youngs_modulus: { min: 90 }
    exclude_elements: [Be, Co, Cr, Cu, Fe, Mo, Ni, V, W, Zn, B, C, N] # toxic, corroding, or a ceramic
  - name: pores
    properties: { bulk_modulus: 0, shear_modulus: 0, density: 0 }
    fraction: [0.3, 0.75]
cost:
  mixing_param: 0.8 # the metal is the connected phase, so it lies near the upper bound
  weight_conc_factor: 0 # pores carry no load, by design
