title: The analysis of the discrete cracking model of reinforced concrete tensile members
citation: Salys, Kaklauskas, Timinskas, Gribniak, Ulbinas and Gudonis

data:
  shared:
    - &load
      place: section 4
      tolerance_reason: 2 % of the value, because eq. 8 is inferred and the bar areas are not given
      note: Eq. 8 is taken as fct·(Ac + n·As).
    - &cracks
      place: section 4
      tolerance: 0.5
      tolerance_reason: half of the last printed digit
    - &ratio
      place: from Table 2
      tolerance: 0.025
      tolerance_reason: 2 % of the value, because eqs 5, 6 and 21 are inferred
    - &error
      place: Table 2
      tolerance: 2
      tolerance_reason: 2 % of the strain, because eqs 5, 6 and 21 are inferred
      note: fy is assumed, and so is fcm for MC90.

claims:
  - <<: *load
    id: cracking_load_STN12
    claim: Calculated cracking load of STN12 (kN)
    published: 22.6
    tolerance: 0.45
  - <<: *load
    id: cracking_load_STN16
    claim: Calculated cracking load of STN16 (kN)
    published: 24.4
    tolerance: 0.49
  - id: cracking_load_difference
    claim: Largest difference between calculated and measured cracking load (%)
    place: section 4
    published: 7
    tolerance: 2
    tolerance_reason: the 2 % allowed for the cracking loads

  - <<: *cracks
    id: cracks_mc90_STN12
    claim: Cracks in STN12 with the MC90 bond law
    published: 3
    note: fcm is assumed.
  - <<: *cracks
    id: cracks_mc90_STN16
    claim: Cracks in STN16 with the MC90 bond law
    published: 3
    note: fcm is assumed.
  - <<: *cracks
    id: cracks_alvarez_STN12
    claim: Cracks in STN12 with the Alvarez bond law
    published: 4
    note: At the stated spacing of 1.5 ltr.
  - <<: *cracks
    id: cracks_alvarez_STN16
    claim: Cracks in STN16 with the Alvarez bond law
    published: 6
    note: At the stated spacing of 1.5 ltr.

  - <<: *ratio
    id: strain_ratio_STN12
    claim: Mean strain of STN12 at the service load, Alvarez over MC90
    published: 1.272
    note: &stated
      The published ratio is (100 - error of Alvarez)/(100 - error of MC90). Ours is at the stated
      spacing of 1.5 ltr, with fcm and fy assumed.
  - <<: *ratio
    id: strain_ratio_STN16
    claim: Mean strain of STN16 at the service load, Alvarez over MC90
    published: 1.203
    note: *stated
  - <<: *ratio
    id: strain_ratio_fitted_STN12
    claim: The ratio for STN12 with a fitted crack spacing of 1.0 ltr
    published: 1.272
    fitted: &fitted a spacing chosen to meet these two ratios, where the paper states 1.5 ltr
  - <<: *ratio
    id: strain_ratio_fitted_STN16
    claim: The ratio for STN16 with a fitted crack spacing of 1.0 ltr
    published: 1.203
    fitted: *fitted

  - id: concrete_force_grows
    claim: Under MC90 the concrete's force grows from cracking to the service load (lowest ratio)
    place: text on Fig. 7
    published: 1
    comparison: at_least
    tolerance: 0
    tolerance_reason: the paper says it in words
    note: fcm and fy are assumed.

  - <<: *error
    id: error_mc90_STN12
    claim: Error of the mean strain of STN12 at the service load, MC90 (%)
    published: 5.6
  - <<: *error
    id: error_mc90_STN16
    claim: Error of the mean strain of STN16 at the service load, MC90 (%)
    published: 11.7
  - <<: *error
    id: error_alvarez_STN12
    claim: Error of the mean strain of STN12 at the service load, Alvarez (%)
    published: -20.1
  - <<: *error
    id: error_alvarez_STN16
    claim: Error of the mean strain of STN16 at the service load, Alvarez (%)
    published: -6.2
