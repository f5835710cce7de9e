# How much do fitted coefficients improve EN 1992-1-1:2004 on tests that the fit has not seen?
# Run it with: calcobs run examples/fit_ec2
# Then compare rms_log_fitted with rms_log_held_out in each study's fits.csv.
# The coefficients and their bounds were chosen before any result was seen.
format: 1
remote: true # the beams with single readings and with sustained loads are in a remote dataset
papers: false
profile: native

leave_out:
  duplicate: all
  shared_curve: all
  mortar: all
  doubted_by_compilers: all
  shape_in_doubt: all
  repeated_load: deflection

studies:
  short_term:
    title: Short-term deflection by EN 1992-1-1, as written and fitted
    quantity: deflection
    sampling: single
    filters: {reinforcement: steel}
    methods:
      - ec2_2004
      - id: ec2_2004
        fit:
          cracking_factor: [0.3, 2.0] # on the cracking moment
          exponent: [0.5, 5.0] # of Mcr/M, which is 2 in the code
          uncracked_factor: [0.5, 2.0] # on the two curvatures between which it interpolates
          cracked_factor: [0.5, 2.0]

  long_term:
    title: Long-term deflection by EN 1992-1-1, as written and fitted
    quantity: long_term_deflection
    filters: {reinforcement: steel}
    methods:
      - ec2_2004
      - id: ec2_2004
        fit:
          beta: [0.0, 1.0] # 0.5 in the code, for a sustained load
          creep_factor: [0.3, 3.0]
          shrinkage_factor: [0.0, 3.0]
