title: >-
  The design of the strength of normal cross section of centrally compressed reinforced concrete
  elements by means of extremal criterion
citation: Shkurupiy and Lazarev

conclusions:
  - id: more_bars
    place: conclusion 4
    says: Heavy reinforcement raises the concrete's ultimate strain considerably.
    figure: figs_6_7_9
  - id: weaker_concrete
    place: conclusion 4
    says: Weaker concrete raises the ultimate strain too.
    figure: figs_6_7_9
  - id: snip_eccentric
    place: conclusion 5
    says: Under compression with bending, SNiP 2.03.01-84 always gives a little too much.
    figure: eccentric
  - id: snip_concentric
    place: text on Fig. 6
    says: Under concentric load it gives too much as a rule.
    figure: figs_6_7_9
  - id: shape
    place: text on Fig. 8
    says: Of the five shapes, the rectangle is the best.
    figure: figs_4_5_8
  - id: tests
    place: last paragraph before the conclusions
    says: The method agrees well with 33 concentric tests.

headings:
  form: shape
  ratio_pct: bars (% of b·h)
  e_mm: eccentricity (mm)
  Rb_MPa: Rb (MPa)
  Nu_kN: capacity (kN)
  ebu: εbu
  alpha_u: αu
  far_bars: far bars, σ / fy
  top_bars: top bars, σ / fy
  snip_Nu_kN: SNiP capacity (kN)
  snip_far_bars: SNiP far bars, σ / fy
  snip_ratio: SNiP / extremal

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
    claim: SNiP gives more than the extremal criterion under concentric load (lowest ratio)
    place: Fig. 6 and its text
    comparison: above
    note: Rectangles with 0.41 to 5.03 % of bars, and Rb up to 60 MPa.
    assumption: &snip >-
      The paper gives no steel curve, nor the Rb of SNiP's last class, B60. Tried: bars with and
      without a yield plateau, and Rb up to 33 and up to 60 MPa.
  - <<: *words
    id: snip_eccentric
    claim: SNiP always gives more under compression with bending (lowest ratio)
    place: conclusion 5
    note: The same rectangles, at eccentricities of 10, 75 and 300 mm, which are our choice.
    assumption: *snip
  - <<: *words
    id: far_bars_yield
    claim: The far bars yield under concentric load (highest stress/fy, tension positive)
    place: Fig. 9 and its text
    note: A symmetric section peaks at a uniform strain, with all its bars compressed alike.
    assumption: >-
      The paper says this of its “tensile” bars in strong concrete. Tried: the signed stress, and
      its magnitude from 60 MPa up, if “tensile” only names the far bars.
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
