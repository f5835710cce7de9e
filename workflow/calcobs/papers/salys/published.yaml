title: The analysis of the discrete cracking model of reinforced concrete tensile members
citation: Salys, Kaklauskas, Timinskas, Gribniak, Ulbinas and Gudonis

conclusions:
  - id: mc90
    place: section 5
    says: The bond law of Model Code 1990 is unsuitable for the mean strain of ties in this model.
    figure: fig_7
  - id: alvarez
    place: section 5
    says: The constant bond stress of Alvarez is an acceptable alternative.
    figure: fig_6

headings:
  measured_kN: measured (kN)
  published_kN: published (kN)
  computed_kN: ours (kN)
  with_shrinkage_kN: ours with shrinkage (kN)
  spacing: spacing / ltr
  step_mm: step (mm)
  cracks_mc90: cracks, MC90
  cracks_alvarez: cracks, Alvarez
  strain_mc90: strain, MC90
  strain_alvarez: strain, Alvarez
  strain_ratio: strain, Alvarez / MC90
  Pser_kN: service load (kN)
  computed_error_pct: our error (%)
  published_error_pct: published error (%)
  Nc_kN: concrete's force (kN)
  stress_over_fct: stress / fct

data:
  shared:
    - &digit {place: section 4, tolerance_reason: half of the last printed digit}
    - &load
      <<: *digit
      tolerance: 0.05
      note: >-
        Eq. 8 is illegible in the text that we read, so the gap may be ours. We take
        fct·(Ac + n·As).
    - &cracks
      <<: *digit
      tolerance: 0.5
      assumption: >-
        The paper marches to the transfer length in steps that it does not state, and does not say
        how it rounds. Tried: exact integration and steps of 10 to 50 mm, unrounded and rounded down.
    - &ratio
      <<: *digit
      place: from Table 2
      tolerance: 0.0005
      assumption: >-
        The paper marches to the transfer length in steps that it does not state. Tried: exact
        integration, and steps of 10 to 50 mm.
    - &error
      <<: *digit
      place: Table 2
      tolerance: 0.05
      note: fy is assumed, and so is fcm for MC90.

claims:
  - <<: *load
    id: cracking_load_STN12
    claim: Calculated cracking load of STN12 (kN)
    published: 22.6
  - <<: *load
    id: cracking_load_STN16
    claim: Calculated cracking load of STN16 (kN)
    published: 24.4
  - id: cracking_load_difference
    claim: Largest difference between calculated and measured cracking load (%)
    place: section 4
    published: 7
    tolerance: 0.5
    tolerance_reason: half of the last printed digit
    note: It follows from the cracking loads above.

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
    assumption: &again The same published number as above; the range is that of its steps.
    fitted: &fitted a spacing chosen to meet these two ratios, where the paper states 1.5 ltr
  - <<: *ratio
    id: strain_ratio_fitted_STN16
    claim: The ratio for STN16 with a fitted crack spacing of 1.0 ltr
    published: 1.203
    assumption: *again
    fitted: *fitted

  - id: concrete_force_grows
    claim: Under MC90 the concrete's force grows from cracking to the service load (lowest ratio)
    place: text on Fig. 7
    published: 1
    comparison: above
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
