# Model-transcribed from the paper, which is in Ukrainian. The wording is ours.
title: Deflections of continuous reinforced concrete beams under repeated loads
citation: >-
  Savitsky, Babych and Drobyshynets, Визначення прогинів нерозрізних залізобетонних балок при
  повторних навантаженнях

conclusions:
  - id: repeated_load
    place: conclusion 1
    says: The method's deflection reflects how repeated load changes the concrete.
    figure: cycles
  - id: usable
    place: conclusion 2
    says: Its flow charts give the deflection of continuous beams under repeated load.

headings:
  X_over_l: X / l
  M_elastic_over_Pl: elastic M / (P·l)
  M_redistributed_over_Pl: redistributed M / (P·l)
  Q_over_P: Q / P
  B_kNm2: stiffness B (kN·m²)
  lambda: λ
  eta: η
  Ecyc_MPa: cyclic modulus (MPa)
  psi_s: ψs
  x_mm: compressed depth (mm)
  f_m_mm: from bending (mm)
  f_q_mm: from shear (mm)

data:
  alpha: 0.57
  rules:
    - &printed
      place: text on Fig. 1
      tolerance: 0.0005
      tolerance_reason: half of the last printed digit

claims:
  - id: elastic_support_moment
    <<: *printed
    claim: Elastic support moment over P·l
    published: 0.192
    assumption: The text does not say from which support α is measured; both were tried.
    fitted: α measured from the end support, which is deduced from this number
  - id: elastic_span_moment
    <<: *printed
    claim: Elastic span moment over P·l
    published: 0.136
    note: The paper's value follows from its rounded support moment, as 0.57 × (0.43 − 0.192).
  - id: equal_moment
    <<: *printed
    claim: Span and support moment after redistribution, over P·l
    published: 0.155
    note: A support moment of 0.155 leaves 0.157 in the span, so the two are not quite equal.
  - id: end_shear
    <<: *printed
    claim: Shear at the end support after redistribution, over P
    published: 0.275
    note: The paper's value follows from its support moment, as 0.43 − 0.155.
  - id: support_shear
    <<: *printed
    claim: Shear beside the middle support after redistribution, over P
    published: -0.725
    note: The paper's value follows from its end shear, as 0.275 − 1.
