title: >-
  Calculating the carrying capacity of flexural prestressed concrete beams with non-metallic
  reinforcement
citation: Atutis

data:
  shared:
    - &about
      tolerance: 0.005
      tolerance_reason: half of the second decimal, for a ratio that the paper calls approximate
    - &quasi
      <<: *about
      place: text on Figs 16 to 18
      fitted: a prestress of 0.5 fu, and reading the ratio at ρb where the paper names no ρ
    - &most
      place: conclusion 1
      tolerance_reason: half of the last printed digit
      fitted: a prestress of 0.5 fu

claims:
  - <<: *about
    id: aci_light
    claim: ACI 440.4R over 440.1R below 0.5 ρb
    place: text after Table 2
    published: 1.341
    note: At 0.5 ρb, as the mean of the three strengths.
    fitted: a prestress of 0.5 fu
  - <<: *most
    id: aci_light_most
    claim: Largest difference of ACI 440.4R and 440.1R below 0.5 ρb (%)
    published: 34
    tolerance: 0.5
  - <<: *about
    id: aci_normal
    claim: ACI 440.4R over 440.1R from 0.5 ρb to ρb
    place: text on Figs 16 to 18
    published: 1.25
    note: The ratio is 1/0.8 at ρb, whatever the tendon, strength and prestress, and higher below it.
    fitted: reading the ratio at ρb, though the paper gives it for the whole range

  - <<: *quasi
    id: quasi_20
    claim: ACI 440.4R over the quasi-balanced method at 20 MPa (said to be about equal)
    published: 1.0
  - <<: *quasi
    id: quasi_40
    claim: ACI 440.4R over the quasi-balanced method at 40 MPa
    published: 1.01
  - <<: *quasi
    id: quasi_60
    claim: ACI 440.4R over the quasi-balanced method at 60 MPa
    published: 1.015
  - <<: *most
    id: quasi_most
    claim: Largest difference of ACI 440.4R and the quasi-balanced method from 0.5 ρb to ρb (%)
    published: 1.4
    tolerance: 0.05

  - <<: *about
    id: cfrp2_over_steel
    claim: Capacity with CFRP2 over that with steel Y1860, above ρb
    place: text on Figs 19 to 21; as 5 % in conclusion 2 and the abstract
    published: 1.05
    note: >-
      The mean over a range of ρ that is our choice, with the steel linear. Unequal prestress
      would move it.
    fitted: a prestress of 0.5 fu in both
  - id: carbon_best
    claim: Carbon tendons carry more than aramid and glass above ρb (lowest ratio)
    place: text on Figs 19 to 21
    published: 1
    comparison: at_least
    tolerance: 0
    tolerance_reason: the paper says it in words
    fitted: a prestress of 0.5 fu in all
