title: >-
  Calculating the carrying capacity of flexural prestressed concrete beams with non-metallic
  reinforcement
citation: Atutis

conclusions:
  - id: codes
    place: conclusion 1
    says: In lightly reinforced beams, ACI 440.4R-04 and ACI 440.1R-03 differ by up to 34 %.
    figure: figs_10_to_15
  - id: quasi
    place: conclusion 1
    says: >-
      From half the balanced ratio up to it, ACI 440.4R-04 and the quasi-balanced method differ by
      up to 1.4 %.
    figure: figs_16_to_21
  - id: steel
    place: conclusion 2
    says: An over-reinforced beam carries about 5 % more with CFRP2 than with steel tendons.
    figure: figs_16_to_21
  - id: carbon
    place: conclusion 3, and text on Figs 19 to 21
    says: Carbon tendons give more capacity than aramid or glass.
    figure: figs_16_to_21
  - id: unused_strength
    place: text on Fig. 22
    says: Above the balanced ratio, more tendons leave more of their strength unused.
    figure: figs_8_22

headings:
  fpe_over_fu: prestress / fu
  ratio_pct: ρ (%)
  at_end: at the range's end
  MR_kNm: capacity (kN·m)
  ebu: concrete strain
  bar_stress_MPa: tendon stress (MPa)
  stress_over_fcm: σ / fcm
  alpha: α
  alpha_1E: α1E
  beta_1E: β1E

data:
  shared:
    - &digit {tolerance_reason: half of the last printed digit}
    - &ratio
      <<: *digit
      place: text on Figs 16 to 18
      tolerance: 0.005
      assumption: >-
        The paper names neither its prestress nor the ρ at which it reads the ratio. Tried: 0.3 to
        0.6 fu, at the end of the range and as the mean over it.
      fitted: a prestress of 0.5 fu, and reading the ratio at ρb
    - &most
      <<: *digit
      place: conclusion 1
      assumption: >-
        The paper does not give its prestress. Tried: 0.3 to 0.6 fu, over the whole range and at
        its end.
      fitted: a prestress of 0.5 fu

claims:
  - <<: *ratio
    id: aci_light
    claim: ACI 440.4R over 440.1R below 0.5 ρb
    place: text after Table 2
    published: 1.341
    tolerance: 0.0005
    note: At 0.5 ρb, as the mean of the three strengths.
    fitted: a prestress of 0.5 fu
  - <<: *most
    id: aci_light_most
    claim: Largest difference of ACI 440.4R and 440.1R below 0.5 ρb (%)
    published: 34
    tolerance: 0.5
  - <<: *ratio
    id: aci_normal
    claim: ACI 440.4R over 440.1R from 0.5 ρb to ρb
    published: 1.25
    note: At ρb the ratio is 1/0.8 by identity, and below it it is higher.
    fitted: reading the ratio at ρb, though the paper gives it for the whole range

  - <<: *ratio
    id: quasi_20
    claim: ACI 440.4R over the quasi-balanced method at 20 MPa (said to be about equal)
    published: 1.0
    tolerance_reason: half of the second decimal, to which the paper gives its next ratio
    fitted: ""
  - <<: *ratio
    id: quasi_40
    claim: ACI 440.4R over the quasi-balanced method at 40 MPa
    published: 1.01
  - <<: *ratio
    id: quasi_60
    claim: ACI 440.4R over the quasi-balanced method at 60 MPa
    published: 1.015
    tolerance: 0.0005
  - <<: *most
    id: quasi_most
    claim: Largest difference of ACI 440.4R and the quasi-balanced method from 0.5 ρb to ρb (%)
    published: 1.4
    tolerance: 0.05

  - <<: *digit
    id: cfrp2_over_steel
    claim: Capacity with CFRP2 over that with steel Y1860, above ρb
    place: text on Figs 19 to 21; as 5 % in conclusion 2 and the abstract
    published: 1.05
    tolerance: 0.005
    note: The mean over a range of ρ that is our choice, with the steel linear.
    assumption: >-
      The paper does not give its prestress. Tried: 0.3 to 0.6 of each tendon's own strength, and
      1275 MPa in both.
    fitted: a prestress of 0.5 fu in both
  - id: carbon_best
    claim: Carbon tendons carry more than aramid and glass above ρb (lowest ratio)
    place: text on Figs 19 to 21
    published: 1
    comparison: above
    tolerance: 0
    tolerance_reason: the paper says it in words
    assumption: "The paper does not give its prestress. Tried: 0.3 to 0.6 fu."
