title: >-
  The design of the strength of normal cross section of centrally compressed reinforced concrete
  elements by means of extremal criterion
citation: Shkurupiy and Lazarev

data:
  shared:
    - &words
      published: 1
      comparison: at_least
      tolerance: 0.005
      tolerance_reason: the paper says it in words; 0.5 % allows for the numerical solution
    - &tests
      place: last paragraph before the conclusions
      tolerance: 0.0005
      tolerance_reason: half of the last printed digit
      needs_data: The paper cites three sources for its 33 tests, and does not list the tests.

claims:
  - id: K
    claim: Parameter K of the concrete, for Rb from 120 to 7.5 MPa
    place: text before Fig. 4
    published: [1.2, 3.5]
    tolerance: 0.05
    tolerance_reason: half of the last printed digit

  - <<: *words
    id: snip_concentric
    claim: SNiP gives no less than the extremal criterion under concentric load (lowest ratio)
    place: Fig. 6 and its text
    note: Rectangles with 0.41 to 5.03 % of bars, and Rb up to 60 MPa, where SNiP ends.
  - <<: *words
    id: snip_eccentric
    claim: SNiP always gives more under compression with bending (lowest ratio)
    place: conclusion 5
    note: The same rectangles, at eccentricities of 10, 75 and 300 mm, which are our choice.
  - <<: *words
    id: far_bars_yield
    claim: In strong concrete the far bars yield in tension under concentric load (highest stress/fy)
    place: Fig. 9 and its text
    note: >-
      A symmetric section peaks at a uniform strain, with all its bars compressed alike. If
      "tensile" only names the far bars, they do yield in strong concrete, but in compression.
  - <<: *words
    id: rectangle_best
    claim: The rectangle carries the most (lowest ratio to the best other shape)
    place: Fig. 8 and its text
    note: It also has the largest area.

  - <<: *tests
    id: tests_mean
    claim: Mean ratio over 33 concentric tests
    published: 0.978
  - <<: *tests
    id: tests_sd
    claim: Standard deviation over those tests
    published: 0.083
  - <<: *tests
    id: tests_cov
    claim: Coefficient of variation over those tests (%)
    published: 8.5
    tolerance: 0.05
