format: 1
title: RWTH Aachen (2022), members of high-strength concrete with CFRP and steel reinforcement
kind: beam
citation: Tests of the BMCS group, RWTH Aachen University (2022); the repository names no paper
bibtex: |
  @misc{rwth_2022, author = {{BMCS group, RWTH Aachen University}}, year = {2022},
    howpublished = {Tests; the repository names no paper}}
licence: MIT, the licence of the repository that holds the files
provenance:
  grade: logged
  read_from: github.com/bmcs-group/bmcs_beam at 64cd440
  transcription: specimens.csv is model-transcribed
  checked_against_original: false
notes:
- Deflection is the mean of the two midspan gauges. One gauge sticks in T7 and one fails in T8, so
  those two use the other alone.
- T2 and T4 take the dimensions of their twins, T1 and T3. T12 and T13 have nominal dimensions, and the
  yield strength that the repository's authors chose for B500.
- The FRP beams' moment capacity is the peak of the curve plus self-weight. The source gives no
  failure modes, and some beams may have failed in shear before they reached it.
assumed: [fy_MPa]
remote:
- file: T1.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T1.csv
  sha256: b96d869399899dd422af45ac0b18f7f73f95a5aa3ad30f98f9f2ee5af1107407
- file: T2.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T2.csv
  sha256: fb4217eb528204442c48bdb32f03f2b0f5b7ce08aeb71650f572924b545a6182
- file: T3.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T3.csv
  sha256: 4124170114a03e4d3df1149f3a9c085c34796c7ebc1c91c117a88642c8d914bd
- file: T4.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T4.csv
  sha256: 4d6cfcecc69fc2ef66c4811b55c2a9735bd0323591790df927b8866739870f59
- file: T5.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T5.csv
  sha256: 70a9a64915e7744e823e4e28689ac0d76735049aae8c4e25b5e8ecc32270e8e2
- file: T6.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T6.csv
  sha256: 93b20a5f0bbc1c03259802d92a55e95c95d6fc651c18e16dc1b8864125e635df
- file: T7.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T7.csv
  sha256: 831e36e34d6d7ce91d6b0ee0411c330e4d87d657e8106eeafa8e0fb6d89f9330
- file: T8.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T8.csv
  sha256: 36cfdedfc25a01888ec3393c4dc1b00c459f30c5ecff2b59b1bcf56a796882da
- file: T9.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T9.csv
  sha256: 53b5e26f2e5dafe2d8995f65f3cd2b23d7812d67fdbcdde32494803e29896870
- file: T12.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T12.csv
  sha256: 8cf5285419964407410ef14b8eb102e0a92ea21fd563b2463070adc7bfc56238
- file: T13.csv
  url: https://raw.githubusercontent.com/bmcs-group/bmcs_beam/64cd440f92aa3ef648dc3d3fce61f245ed381898/notebooks/experimental_tests/results/T13.csv
  sha256: 9bcf1d8c0dc23724c84f62d91b425f14eafe8843034e7431f910b381d2f2f3fc
measurements:
- file: T1.csv
  columns: &both_gauges
    P_kN: {from: Kraft, scale: -1}
    deflection_mm: {mean_of: [IWA_M_vorne, IWA_M_hinten], scale: -1}
  other_columns: drop
  constants: {specimen: T1}
- file: T2.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T2}
- file: T3.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T3}
- file: T4.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T4}
- file: T5.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T5}
- file: T6.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T6}
- file: T7.csv
  columns:
    P_kN: {from: Kraft, scale: -1}
    deflection_mm: {from: IWA_M_hinten, scale: -1}
  other_columns: drop
  constants: {specimen: T7}
- file: T8.csv
  columns:
    P_kN: {from: Kraft, scale: -1}
    deflection_mm: {from: IWA_M_vorne, scale: -1}
  other_columns: drop
  constants: {specimen: T8}
- file: T9.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T9}
- file: T12.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T12}
- file: T13.csv
  columns: *both_gauges
  other_columns: drop
  constants: {specimen: T13}
peak_as_capacity: [T1, T2, T3, T4, T5, T6, T7, T8, T9]
