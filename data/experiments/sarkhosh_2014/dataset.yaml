format: 1
title: Shear strength of 393 slender beams without stirrups, from Sarkhosh (2014)
kind: beam
compilation: true
citation: Sarkhosh (2014), Shear resistance of reinforced concrete beams without shear reinforcement under
  sustained loading, PhD thesis, Delft University of Technology, Appendix D
bibtex: |
  @phdthesis{sarkhosh_2014, author = {Sarkhosh}, year = {2014},
    title = {Shear resistance of reinforced concrete beams without shear reinforcement under
    sustained loading}, school = {Delft University of Technology}}
licence: MIT, the licence of the repository that holds the copy; it may not speak for the tests' authors
provenance:
  grade: tabulated
  read_from: a copy of the table in github.com/1618Andela/FracHinge at b43a1ccf
  transcription: model-transcribed
  checked_against_original: false
notes:
- Specimens 315 to 342 are Sarkhosh's own. The other 365 are his selection from the ACI-DAfStb database
  (Reineck et al. 2013), and the copy names no programme.
- The shear force includes self-weight. The strength is a cylinder strength, taken here as the mean.
- Specimens 72, 233, 332 and 370 equal 71, 232, 331 and 364 in every figure. They may be twin beams, so they
  are tagged twin and kept.
- The ratios printed for specimens 29 and 30 imply about 14000 mm2 of bars, where the table has 9800.
- printed_ratios.csv has the thesis's own test/calculated ratios by four methods. examples/sarkhosh regenerates them.
tag:
- where: {specimen: [72, 233, 332, 370]}
  tags: twin
