format: 1
title: Rüsch and Rehm (1963), beam R65
kind: beam
citation: Rüsch and Rehm (1963), Versuche mit Betonformstählen, Teil I, DAfStb Heft 140
bibtex: |
  @techreport{ruesch_rehm_1963, author = {Rüsch and Rehm}, year = {1963},
    title = {Versuche mit Betonformstählen, Teil I}, institution = {DAfStb}, type = {Heft},
    number = {140}}
provenance:
  grade: digitised
  read_from: github.com/Simulation-Benchmarks/four-point-bending-test at cebba91f and df94bb0d
  transcription: model-transcribed
  checked_against_original: false
notes:
- The moments follow from the report's nominal steel stress and already hold the self-weight.
- Only the first loading is given. The beam was then cycled 14 times at 132.5 kNm. Where a stage was
  read twice, this is the first reading.
- A curvature is the difference of the mean strains of eight tension and eight compression gauges in the
  zone of constant moment, over their distance of 580 mm.
- fcm and the top bars come from a fib data sheet. The report gives a cube strength of 20.1 MPa at 28
  days, and an age at test of 14 days.
- The shear span is only 1.7 d, so the deflection holds a part from shear.
